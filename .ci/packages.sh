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
lowest_mlnet=$(dotnet msbuild src/Desca.MLNet -getProperty:MLNetVersion)
platform=$(dotnet msbuild src/Desca.Cli -getProperty:NETCoreSdkPortableRuntimeIdentifier)
bash .ci/extract-snippets.sh "$work/snippets" README.md
mkdir "$work/samples"
cp -r samples/images "$work/samples"
cp global.json "$work"

cd "$work"
export NUGET_PACKAGES="$work/cache"
echo '<configuration><packageSources><add key="desca" value="feed" /></packageSources></configuration>' > nuget.config

echo "A new console project on the lowest ML.NET runs the README's first snippet, as if in the root of a clone"
dotnet new console -o app --no-restore
dotnet add app package Desca.MLNet --version "$version" --no-restore
dotnet add app package Microsoft.ML --version "$lowest_mlnet" --no-restore
cp snippets/README.md-1.cs app/Program.cs
dotnet build app -o bin
dotnet bin/app.dll | tee printed.txt
[[ -s printed.txt ]] || fail "the snippet printed nothing."

echo "It saves a model, and a second process loads it"
cp "$root/.ci/PackageUser.cs" app/Program.cs
dotnet build app -o bin --no-restore
dotnet bin/app.dll save
dotnet bin/app.dll load

echo "It still loads the model after moving to the newest ML.NET"
dotnet add app package Microsoft.ML --version 6.0.0 --no-restore
dotnet build app -o bin
dotnet bin/app.dll load

echo "An F# project sets options"
dotnet new console -lang F# -o fsharp --no-restore
dotnet add fsharp package Desca.MLNet --version "$version" --no-restore
cp "$root/.ci/PackageUser.fs" fsharp/Program.fs
dotnet run --project fsharp

echo "The packages are complete, and pinned to each other"
expected=$(printf '%s\n' Desca.{Cli{,.any,."$platform"},Imaging,Kernels,MLNet}."$version".nupkg | sort)
[[ $(cd feed && ls *.nupkg | sort) == "$expected" ]] || fail "the feed holds $(ls feed)"
for id in Desca.{Kernels,Imaging,MLNet}; do
  unpacked="cache/$(echo "$id" | tr '[:upper:]' '[:lower:]')/$version"
  ls "feed/$id.$version.snupkg" "$unpacked/README.md" "$unpacked"/lib/*/"$id.xml"
  if grep '<dependency id="Desca' "$unpacked"/*.nuspec | grep -vF "version=\"[$version]\""; then
    fail "$id accepts another version of that package."
  fi
done

echo "The installed tool aligns the sample pair, whose second image is moved by (13, 17)"
dotnet tool install Desca.Cli --version "$version" --tool-path tool
tool/desca align samples/images/brain-t1.png samples/images/brain-pd-shifted.png -o aligned.png --transform transform.json
[[ -s aligned.png ]] || fail "the tool wrote no image."
dotnet bin/app.dll check-shift

echo "It passes the tool's own tests, since precompiled code can differ from the code that they ran on"
cd "$root"
env -u NUGET_PACKAGES dotnet test tests/Desca.Cli.Tests -c Release -e DESCA_TOOL="$work/tool/desca"
