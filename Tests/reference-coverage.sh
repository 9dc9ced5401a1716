#!/bin/bash
# Measures the branch coverage of the references while they play the device. artifacts/coverage/missed.txt lists what is not reached.
set -euo pipefail
cd "$(dirname "$0")/.."
results=artifacts/coverage
rm -rf "$results"
dotnet build Tests --verbosity quiet -p:RunAnalyzers=false

measure() {
    local coverlet=DataCollectionRunSettings.DataCollectors.DataCollector.Configuration
    dotnet test Tests --no-build --filter "Name=$1" --results-directory "$results/$2" --collect "XPlat Code Coverage" -- \
        $coverlet.Format=json $coverlet.SingleHit=true "$coverlet.Include=[TestBench.Engine]TestBench.Engine.Systems.*" \
        "$coverlet.ExcludeByFile=**/*Faults.cs,**/*Contracts.cs"
}

measure As_the_device device
measure As_bench_and_device both
trap 'cat "$results/summary.txt"' EXIT
dotnet test Tests --no-build --filter "FullyQualifiedName~ReferenceCoverage.Summary"
