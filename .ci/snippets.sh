#!/usr/bin/env bash
# Compiles every C# snippet of the manual as a program of its own.
set -euo pipefail
cd "$(dirname "$0")/.."

rm -rf artifacts/snippets
bash .ci/extract-snippets.sh artifacts/snippets README.md docs/*.md
dotnet build .ci/snippets -c Release
