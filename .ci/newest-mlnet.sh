#!/usr/bin/env bash
# The solution builds on the lowest ML.NET that the packages accept. This runs the transforms' tests on the newest as well.
set -euo pipefail
cd "$(dirname "$0")/.."

dotnet test tests/Desca.MLNet.Tests -c Release --artifacts-path artifacts/newest-mlnet \
  -p:MLNetVersion=6.0.0 -p:OnnxConverterVersion=0.24.0 -p:RunAnalyzers=false
