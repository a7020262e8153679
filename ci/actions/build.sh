#!/usr/bin/env bash
# Usage: build.sh FOLDER [PACKAGE_FOLDER]
#
# Copies this checkout of kstest to FOLDER, builds it there, and keeps only the packages that it needs to run.
# With PACKAGE_FOLDER, an absolute path, it also leaves the npm package there.
set -euo pipefail

if ! command -v npm >/dev/null; then
  echo 'kstest: this commit is not built, and npm was not found. Use a release tag of kstest, or install npm.' >&2
  exit 3
fi

rm -rf "$1"
mkdir -p "$1"
(cd "$(dirname "$0")/../.." && tar -cf - --exclude=./{.git,.kstest,dist,node_modules,test_out} .) | (cd "$1" && tar -xf -)
cd "$1"

# The `node` on the PATH belongs to the job, and may be too old to build with.
if [ -n "${KSTEST_NODE:-}" ]; then
  links=$(mktemp -d)
  trap 'rm -rf "$links"' EXIT
  ln -s "$KSTEST_NODE" "$links/"
  PATH="$links:$PATH"
fi

quiet=(--ignore-scripts --no-audit --no-fund)
npm ci --include=dev "${quiet[@]}"
# Packing builds too, through the `prepare` script.
if [ $# -gt 1 ]; then npm pack --silent --pack-destination "$2"; else npm run build; fi
npm prune --omit=dev "${quiet[@]}"
