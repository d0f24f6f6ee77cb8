#!/bin/bash
# Builds the Debian package, and prints its path.
#
# usage: packaging/deb.sh [BINARY]
#
# Without BINARY it makes a release build first. It needs dpkg-dev. DEBFULLNAME and DEBEMAIL name the maintainer.
set -euo pipefail
binary=${1:+$(realpath "$1")}
cd "$(dirname "$0")/.."
target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
if [ -z "$binary" ]; then
    packaging/notices.py --check
    cargo build --release --locked
    binary=$target/release/plastron
fi

umask 022
export LANGUAGE=en
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
root=$scratch/debian/plastron
version=$("$binary" --version | cut -d' ' -f2)
moment=${SOURCE_DATE_EPOCH:-$(date +%s)}
architecture=$(dpkg --print-architecture)
maintainer="${DEBFULLNAME:-The Plastron authors} <${DEBEMAIL:-plastron@example.invalid}>"

# Writes the standard input to a file of the package.
put() { install -Dm644 /dev/stdin "$root/$1"; }

install -Dm755 --strip "$binary" "$root/usr/bin/plastron"
put usr/share/applications/plastron.desktop <packaging/linux/plastron.desktop
sed "s/@VERSION@/$version/; s/@DATE@/$(date -I -d "@$moment")/" packaging/linux/app.plastron.Plastron.metainfo.xml |
    put usr/share/metainfo/app.plastron.Plastron.metainfo.xml
put usr/share/mime/packages/plastron.xml <packaging/linux/mime.xml
put usr/share/icons/hicolor/scalable/apps/plastron.svg <assets/icon.svg
put usr/share/icons/hicolor/256x256/apps/plastron.png <assets/icon.png
put usr/share/icons/hicolor/48x48/apps/plastron.png <packaging/linux/icon-48.png
"$binary" generate man | gzip -9n | put usr/share/man/man1/plastron.1.gz
LANGUAGE=fr "$binary" generate man | gzip -9n | put usr/share/man/fr/man1/plastron.1.gz
"$binary" generate bash | put usr/share/bash-completion/completions/plastron
"$binary" generate zsh | put usr/share/zsh/vendor-completions/_plastron
"$binary" generate fish | put usr/share/fish/vendor_completions.d/plastron.fish
put usr/share/doc/plastron/copyright <assets/NOTICES.txt
printf 'plastron (%s) unstable; urgency=medium\n\n  * Release %s.\n\n -- %s  %s\n' \
    "$version" "$version" "$maintainer" "$(date -R -d "@$moment")" |
    gzip -9n | put usr/share/doc/plastron/changelog.gz

mkdir "$root/DEBIAN" && touch "$scratch/debian/control"
linked=$(cd "$scratch" && dpkg-shlibdeps -O "$root/usr/bin/plastron" | cut -d= -f2-)
# The window opens these at run time, where dpkg-shlibdeps cannot see them.
loaded="libdbus-1-3, libegl1, libfontconfig1, libgl1, libwayland-client0, libwayland-egl1, libx11-6, libx11-xcb1"
loaded+=", libxcb1, libxcursor1, libxi6, libxkbcommon0, libxkbcommon-x11-0, libxrender1"

(cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum) | put DEBIAN/md5sums
put DEBIAN/control <<CONTROL
Package: plastron
Version: $version
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $(du -sk --apparent-size "$root/usr" | cut -f1)
Depends: $linked, $loaded
Recommends: xdg-desktop-portal | zenity
Suggests: fonts-noto-cjk
Section: education
Priority: optional
Description: turtle graphics with a live canvas
 Plastron draws Turtle programs as they are typed, and exports them to PNG,
 SVG, PDF and GIF. It also runs four small scripting languages in a console:
 Tourte, minilang, C-- and Neon. It speaks English and French.
CONTROL

package=$target/packages/plastron_${version}_$architecture.deb
mkdir -p "$target/packages"
dpkg-deb --root-owner-group -Zxz --build "$root" "$package" >&2
echo "$package"
