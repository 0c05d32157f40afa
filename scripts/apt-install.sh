#!/bin/sh
# Installs the named Debian packages unless they are all there. Uses sudo when it is not run as root.
set -eu

[ "$(dpkg-query --show --showformat='${db:Status-Status}\n' "$@" 2>&1 | sort -u)" != installed ] || exit 0

apt_get() {
  # A machine that has just started may still be running apt itself.
  set -- env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 -o Acquire::Retries=3 "$@"
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

apt_get update
apt_get install --yes --no-install-recommends "$@"
