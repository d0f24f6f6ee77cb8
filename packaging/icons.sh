#!/bin/bash
# Makes each system's icon again from assets/icon.svg. It needs librsvg2-bin, icoutils and icnsutils.
set -euo pipefail
cd "$(dirname "$0")"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
for side in 16 32 48 128 256 512; do
    rsvg-convert --width "$side" ../assets/icon.svg --output "$scratch/$side.png"
done
cp "$scratch/48.png" linux/icon-48.png
icotool --create --output windows/plastron.ico "$scratch"/{16,32,48}.png --raw "$scratch/256.png"
png2icns macos/plastron.icns "$scratch"/{16,32,128,256,512}.png
