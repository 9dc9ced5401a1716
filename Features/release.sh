#!/bin/sh
# Records the present feature files and golden vectors as released. Reports call any other content edited.
# The files of earlier editions stay on record in edition-N.sha256.
set -e
cd "$(dirname "$0")/.."
find Features -type f \( -name '*.feature' -o -path '*/golden/*' \) | LC_ALL=C sort | xargs sha256sum > Features/released.sha256
