#!/usr/bin/env bash
# Uses the packages as a stranger would: outside the checkout, from a local feed, with an empty package cache.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
  echo "packages: $*" >&2
  exit 1
}

dotnet pack -p:PackageOutputPath="$work/feed"
version=$(dotnet msbuild src/Desca.MLNet -getProperty:Version)
bash .ci/extract-snippets.sh "$work/snippets" README.md
cp -r samples/images global.json "$work"

cd "$work"
export NUGET_PACKAGES="$work/cache"
echo '<configuration><packageSources><add key="desca" value="feed" /></packageSources></configuration>' > nuget.config

echo "A new console project runs the README's first snippet"
dotnet new console -o app --no-restore
dotnet add app package Desca.MLNet --version "$version" --no-restore
cp snippets/README.md-1.cs app/Program.cs
dotnet build app -o bin
(cd images && dotnet ../bin/app.dll) | tee printed.txt
[[ -s printed.txt ]] || fail "the snippet printed nothing."

echo "It saves a model, and a second process loads it"
cp "$root/.ci/PackageUser.cs" app/Program.cs
dotnet build app -o bin --no-restore
dotnet bin/app.dll save
dotnet bin/app.dll load

echo "The packages are complete, and pinned to each other"
[[ $(cd feed && echo *.nupkg) == "$(echo Desca.{Cli,Imaging,Kernels,MLNet}."$version".nupkg)" ]] ||
  fail "the feed holds $(ls feed)"
for id in Desca.{Kernels,Imaging,MLNet}; do
  unpacked="cache/$(echo "$id" | tr '[:upper:]' '[:lower:]')/$version"
  ls "feed/$id.$version.snupkg" "$unpacked/README.md" "$unpacked"/lib/*/"$id.xml"
  if grep '<dependency id="Desca' "$unpacked"/*.nuspec | grep -vF "version=\"[$version]\""; then
    fail "$id accepts another version of that package."
  fi
done

echo "The installed tool aligns the sample pair, whose second image is moved by (13, 17)"
dotnet tool install Desca.Cli --version "$version" --tool-path tool
tool/desca align images/brain-t1.png images/brain-pd-shifted.png -o aligned.png --transform transform.json
[[ -s aligned.png ]] || fail "the tool wrote no image."
dotnet bin/app.dll check-shift
