#!/bin/sh
# Installs conda-forge's builds of the other versions of Node that `npm run test:compat` runs, unless they are there.
set -eu
cd "$(dirname "$0")/../.."

for version in 22.7.0 24; do
  prefix="$PWD/.cache/node-$version"
  [ ! -x "$prefix/bin/node" ] || continue
  if ! command -v micromamba >/dev/null; then
    echo "Node $version is missing. Install micromamba, which fetches it, or unpack that Node into $prefix." >&2
    exit 1
  fi
  micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "nodejs=$version"
done
