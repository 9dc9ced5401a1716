#!/bin/sh
# Writes the contracts of the suites that are named, or of all, into their pages. It uses the tool as it was last built.
set -e
cd "$(dirname "$0")/.."
for suite in ${*:-$(basename -s .md docs/suites/*.md)}; do
    page=docs/suites/$suite.md
    grep -q '^<!-- contracts -->$' "$page" || continue
    {
        sed '/^<!-- contracts -->$/q' "$page"
        dotnet artifacts/bin/Cli/debug/TestBench.Cli.dll list --contracts "$suite"
        sed -n '/^<!-- end of contracts -->$/,$p' "$page"
    } > "$page.new"
    mv "$page.new" "$page"
done
