#!/bin/bash
# Builds Plastron.app and a disk image of it, on macOS, and prints the image's path.
#
# usage: packaging/macos.sh [BINARY]
#
# Without BINARY it makes a release build first.
set -euo pipefail
binary=${1:+$(cd "$(dirname "$1")" && pwd)/$(basename "$1")}
cd "$(dirname "$0")/.."
target=${CARGO_TARGET_DIR:-target}
if [ -z "$binary" ]; then
    packaging/notices.py --check
    cargo build --release --locked
    binary=$target/release/plastron
fi

version=$("$binary" --version | cut -d' ' -f2)
folder=$target/packages/macos
contents=$folder/Plastron.app/Contents
rm -rf "$folder"
mkdir -p "$contents/MacOS" "$contents/Resources"
cp "$binary" "$contents/MacOS/plastron"
cp packaging/macos/plastron.icns LICENSE assets/NOTICES.txt "$contents/Resources"
sed "s/@VERSION@/$version/" packaging/macos/Info.plist >"$contents/Info.plist"
ln -s /Applications "$folder/Applications"

# Apple's processors run only signed code. This signature names nobody.
codesign --force --sign - "$folder/Plastron.app"
image=$target/packages/Plastron-$version.dmg
hdiutil create -quiet -ov -volname Plastron -srcfolder "$folder" "$image"
echo "$image"
