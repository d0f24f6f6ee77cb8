#!/bin/bash
# Builds the zip and the installer for Windows, on Linux, and prints their paths.
#
# usage: packaging/windows.sh [BINARY]
#
# It needs Debian's nsis, zip and gcc-mingw-w64-x86-64. Without BINARY it makes a release build first.
#
# Both hold the program twice. plastron.exe is marked as a windowed program, so a double-click opens no console.
# plastron.com is the console program, and is the one that a terminal picks for `plastron`.
set -euo pipefail
binary=${1:+$(realpath "$1")}
cd "$(dirname "$0")/.."
target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
if [ -z "$binary" ]; then
    packaging/notices.py --check
    packaging/cross-cargo.sh x86_64-pc-windows-gnu build --release
    binary=$target/x86_64-pc-windows-gnu/release/plastron.exe
fi

version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
folder=$target/packages/Plastron
zip=$target/packages/Plastron-$version-windows.zip
installer=$target/packages/Plastron-$version-setup.exe
rm -rf "$folder" "$zip"
mkdir -p "$folder"
x86_64-w64-mingw32-strip -o "$folder/plastron.com" "$binary"
sed 's/$/\r/' LICENSE >"$folder/LICENSE.txt"
sed 's/$/\r/' assets/NOTICES.txt >"$folder/NOTICES.txt"

# The subsystem is 92 bytes into the PE header, whose place is written at 0x3C. 3 is console, and 2 is windowed.
subsystem=$(($(od -An -tu4 -j60 -N4 "$folder/plastron.com") + 92))
if (($(od -An -tu1 -j"$subsystem" -N1 "$folder/plastron.com") != 3)); then
    echo "$binary is not a console program" >&2
    exit 1
fi
cp "$folder/plastron.com" "$folder/plastron.exe"
printf '\2' | dd of="$folder/plastron.exe" bs=1 seek="$subsystem" conv=notrunc status=none

(cd "$target/packages" && zip -qr "$zip" Plastron)
makensis -V2 -WX -INPUTCHARSET UTF8 -DVERSION="$version" -DFILES="$folder" -DOUTPUT="$installer" packaging/windows/installer.nsi >&2
printf '%s\n' "$zip" "$installer"
