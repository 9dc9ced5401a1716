#!/bin/bash
# Installs what the tests need, then builds, lints and tests everything. Arguments go to `dotnet test`.
# With --quick first, it installs and lints nothing, and runs only the tests that need neither outside programs nor much time.
set -euo pipefail
cd "$(dirname "$0")"
export SPECFLOW_TELEMETRY_ENABLED=0 DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 DOTNET_CLI_UI_LANGUAGE=en

need() {
    command -v "$1" >/dev/null || { echo "test.sh: $1 is missing: install $2" >&2; exit 2; }
}

install_outside_programs() {
    if ! command -v apt-get >/dev/null; then
        echo "test.sh: this is not Debian or Ubuntu; install the equivalents of Tests/apt-packages.txt yourself" >&2
        return
    fi
    local missing=() sudo=()
    for package in $(grep -v '^#' Tests/apt-packages.txt); do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" -eq 0 ] || sudo=(sudo)
    echo "Installing ${missing[*]}"
    "${sudo[@]}" apt-get update -qq
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

unpack_outside_programs() {
    local folder=artifacts/unpacked packages
    packages=$(grep -v '^#' Tests/apt-unpacked.txt)
    command -v apt-get >/dev/null && [ "$(cat $folder/list 2>/dev/null)" != "$packages" ] || return 0
    mkdir -p $folder
    (cd $folder && apt-get download -qq $packages && for file in *.deb; do dpkg-deb -x "$file" . && rm "$file"; done)
    echo "$packages" >$folder/list
}

need dotnet "the .NET 10 SDK"
if [ "${1:-}" = --quick ]; then
    shift
    parts='FullyQualifiedName~Tests.Engine|FullyQualifiedName~Tests.Runner|FullyQualifiedName~Tests.StepDefinitions'
    parts+='|FullyQualifiedName~Tests.Reports|FullyQualifiedName~LayoutTests|FullyQualifiedName~CompatibilityTests'
    tests=(Tests --filter "($parts)&TestCategory!=OutsideProgram&TestCategory!=Slow")
    dotnet build Tests --verbosity quiet -p:RunAnalyzers=false
else
    need npm "Node.js 20 or later"
    tests=(TestBench.sln)

    # The installs mostly wait for the network and the disk, so they run beside the build. They are never cut off half way.
    (install_outside_programs; unpack_outside_programs) &
    installing=$!
    trap wait EXIT

    # The build runs the analyzers and style rules, with warnings as errors. That leaves whitespace and the order of usings.
    # Hundreds of tests start the tool, so it is precompiled, as it is for users. A live display would hide sudo's prompt.
    dotnet build TestBench.sln --verbosity quiet --tl:off -p:RestoreLockedMode=true -p:Precompile=true
    dotnet format TestBench.sln --verify-no-changes --no-restore --diagnostics IMPORTS
    wait $installing
fi

log=$(mktemp)
trap 'rm -f "$log"' EXIT
status=0
dotnet test "${tests[@]}" --no-build "$@" | tee "$log" || status=$?

# One line for both test projects. A run that tested nothing is no success.
awk -F'[:,] *' '/^(Passed|Failed)! / { failed += $2; passed += $4; skipped += $6 }
    END { printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped; exit passed == 0 }' "$log" || status=1
exit $status
