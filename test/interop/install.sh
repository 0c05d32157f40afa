#!/bin/sh
# Installs what `npm run test:interop` needs on Debian. Run it as root, with the .NET 10 SDK on the PATH.
set -eu

packages='python3-msgpack python3-numpy python3-srsly ruby ruby-msgpack tzdata'
# shellcheck disable=SC2086
if [ "$(dpkg-query --show --showformat='${db:Status-Status}\n' $packages 2>&1 | sort -u)" != installed ]; then
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends $packages
fi

if ! command -v dotnet >/dev/null; then
  echo 'The .NET 10 SDK is missing, and Debian does not package it. Install it first.' >&2
  exit 1
fi
dotnet restore "$(dirname "$0")/csharp" --disable-build-servers
