#!/usr/bin/env bash
# Fails if a program that was compiled against the last release could not run on today's libraries.
set -euo pipefail
cd "$(dirname "$0")/.."
release=cd5ea43
libraries=(Desca.Kernels Desca.Imaging Desca.MLNet)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

if ! git cat-file -e "$release^{commit}" 2> /dev/null; then
  echo "compatibility: release $release is not in this clone. Fetch the history with: git fetch --unshallow" >&2
  exit 1
fi

echo "Packing release $release"
git archive "$release" | tar -x -C "$work"
for library in "${libraries[@]}"; do
  dotnet pack "$work/src/$library" -o "$work/released" -p:RunAnalyzers=false -v quiet
done

echo "Comparing today's packages with it, by the SDK's package validation"
for library in "${libraries[@]}"; do
  dotnet pack "src/$library" -o "$work/today" -p:ReleaseFeed="$work/released" -v quiet
done
