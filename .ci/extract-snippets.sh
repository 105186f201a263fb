#!/usr/bin/env bash
# extract-snippets.sh FOLDER PAGE...: writes each csharp fence to FOLDER/PAGE-1.cs, PAGE-2.cs and so on.
set -euo pipefail
folder=$1
shift
mkdir -p "$folder"

for page in "$@"; do
  count=0 number=0 file=
  while IFS= read -r line || [[ $line ]]; do
    number=$((number + 1))
    if [[ $line =~ ^\ *'```'(csharp|cs|c#)\ *$ ]]; then
      count=$((count + 1))
      file="$folder/${page//\//-}-$count.cs"
      # Errors then point into the page.
      echo "#line $((number + 1)) \"$PWD/$page\"" > "$file"
    elif [[ $line =~ ^\ *'```' ]]; then
      file=
    elif [[ $file ]]; then
      printf '%s\n' "$line" >> "$file"
    fi
  done < "$page"
done
