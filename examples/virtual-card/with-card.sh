#!/bin/bash
# Runs a command beside pcscd and the virtual card of vsmartcard: with-card.sh UNPACKED_PACKAGES COMMAND...
# The virtual reader listens on every interface and pcscd has one socket for the whole computer, so all of it gets namespaces of
# its own. That of the processes ends the two servers with the command.
set -eu
if [ $$ != 1 ]; then
    exec unshare --map-root-user --net --mount --pid --fork --kill-child --mount-proc bash "$0" "$@"
fi

root=$(realpath "$1")
shift
[ -x "$root/usr/sbin/pcscd" ] || { echo "pcscd is not in $root; ./test.sh unpacks it" >&2; exit 127; }
ip link set lo up
mount -t tmpfs none /run
mkdir -p /run/pcscd /run/readers /run/python

# Hidden, so that this pcscd takes no real reader.
[ ! -d /usr/lib/pcsc ] || mount -t tmpfs none /usr/lib/pcsc
sed "s|/usr/lib|$root/usr/lib|" "$root/etc/reader.conf.d/vpcd" >/run/readers/vpcd
"$root/usr/sbin/pcscd" --foreground --info --config /run/readers >/run/pcscd.log 2>&1 &

await() {
    for _ in $(seq 600); do
        grep -q "$1" /run/pcscd.log && return
        sleep 0.1
    done
    cat /run/*.log >&2
    exit 1
}
await "daemon ready"

# As packaged, the card finds neither its own modules nor the library that it calls Crypto.
ln -s /usr/lib/python3/dist-packages/Cryptodome /run/python/Crypto
PYTHONPATH=/run/python:$root/usr/lib/python3/site-packages/virtualsmartcard \
    /usr/bin/python3 "$root/usr/bin/vicc" --type iso7816 --hostname 127.0.0.1 >/run/vicc.log 2>&1 &
await "Card ATR"
"$@"
