#!/usr/bin/env bash
# Prepares the notebooks with the documented command, and runs them headless.
set -euo pipefail
cd "$(dirname "$0")/.."

dotnet run notebooks/prepare.cs

# A cache of their own, so that this build's packages do not stay in the machine's and shadow later ones.
cache=$(mktemp -d)
trap 'rm -rf "$cache"' EXIT
dotnet run -e NUGET_PACKAGES="$cache" notebooks/run.cs
