#!/bin/sh
# Installs what `npm run test:interop` needs on Debian. The .NET 10 SDK must be on the PATH.
set -eu
cd "$(dirname "$0")"

sh ../../scripts/apt-install.sh python3-msgpack python3-numpy python3-srsly ruby ruby-msgpack tzdata

if ! dotnet --list-sdks 2>/dev/null | grep -q '^10\.'; then
  echo 'The .NET 10 SDK is missing, and Debian does not package it. Install it first.' >&2
  exit 1
fi
for project in csharp to-csharp hub; do dotnet restore $project --disable-build-servers; done
node ../../scripts/install.mjs test/interop/hub
