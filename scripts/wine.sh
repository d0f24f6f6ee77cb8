#!/bin/bash
# Builds for Windows and tries the result under Wine, then checks the code for macOS. It is too slow for .ci/run.
#
# usage: scripts/wine.sh [STEP...]     with the steps packages, tests, commands, window and macos; all by default
#
# It needs Debian's wine, wine64 and what scripts/desktop.sh, packaging/windows.sh and packaging/cross-cargo.sh name.
# Pictures of the window go to target/wine/. PLASTRON_EXE names a ready executable for the packages.
set -euo pipefail
cd "$(dirname "$0")/.."
ROOT=$PWD TARGET=$(realpath -m "${CARGO_TARGET_DIR:-target}")
export CARGO_HOME=${CARGO_HOME:-$HOME/.cargo} RUSTUP_HOME=${RUSTUP_HOME:-$HOME/.rustup}
source scripts/desktop.sh

check() { wait_until "$@" && echo "ok: $1"; }
setup() { wine "$TARGET"/packages/Plastron-*-setup.exe /S "$@"; }
plastron() { wine "$TARGET/packages/Plastron/plastron.com" "$@"; }
has_value() { wine reg query "$1" /ve 2>/dev/null | grep -qF "$2"; }
lacks_key() { ! wine reg query "$1" >/dev/null 2>&1; }
count() { shoot png:- | convert - -fuzz 20% -fill black +opaque "$1" -fill white -opaque "$1" -format '%[fx:round(mean*w*h)]' info:; }
shows() { (($(count "$1") > 300)); }
square() { printf 'color %s\r\nrt 20\r\nrepeat 4 { fw 100 rt 90 }\r\n' "$1"; }

start_wine() {
    start_desktop 1366x768
    export WINEPREFIX=$WORK/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
    trap 'wineserver -k; kill $(jobs -p) 2>/dev/null || true; wait 2>/dev/null; rm -rf "$WORK"' EXIT
    # Its first run would keep the caller's pipes open.
    mkdir "$WINEPREFIX" && wineserver -p </dev/null >/dev/null 2>&1
    wineboot --init </dev/null >/dev/null 2>&1
    wine winecfg -v win10
    # Rust's standard library needs this function of Windows 10, which Wine 8 lacks.
    x86_64-w64-mingw32-gcc -shared -xc - -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" -ladvapi32 <<'C'
unsigned char SystemFunction036(void *, unsigned long);
__declspec(dllexport) int ProcessPrng(void *bytes, unsigned long long count) { return SystemFunction036(bytes, count); }
C
    USER_FOLDER=$WINEPREFIX/drive_c/users/$(id -un)
    mkdir -p "$TARGET/wine"
}

step_packages() { packaging/windows.sh ${PLASTRON_EXE:+"$PLASTRON_EXE"}; }

# The cases, the samples and the manual's examples are among them.
step_tests() {
    # These remove a watched folder or replace an open file, which Windows 10 allows and Wine 8 does not.
    local skipped=(a_file_is_found_again a_failed_save_keeps thirty_namesakes a_changed_import_runs)
    # Wine 8 now and then fails to start a process when several threads do so at once.
    CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine \
        packaging/cross-cargo.sh x86_64-pc-windows-gnu test --release -- --test-threads=1 "${skipped[@]/#/--skip=}"
}

step_commands() {
    mkdir -p "$HOME/classe é" && cd "$HOME"
    square red >'classe é/a.turtle' && square blue >'classe é/b.turtle'
    for format in png:PNG svg:SVG pdf:%PDF gif:GIF89a; do
        plastron export 'classe é\a.turtle' -o "carré.${format%:*}"
        check "a .${format%:*} is exported" grep -qai "${format#*:}" "carré.${format%:*}"
    done
    ln carré.svg link.svg && plastron export 'classe é\b.turtle' -o carré.svg
    check "a hard link stays one file" cmp carré.svg link.svg
    plastron export 'classe é\*.turtle' -o gallery
    check "a wildcard is expanded" test -s gallery/a.png -a -s gallery/b.png
    printf 'print(%s1%s);' "$(printf '(%.0s' {1..250})" "$(printf ')%.0s' {1..250})" >deep.tourte
    check "the deepest nesting fits on the stack" eval 'plastron run deep.tourte | grep -q 1'
    plastron build deep.tourte -o deep
    check "a built program runs" eval 'wine deep.exe | grep -q 1'
}

step_window() {
    local classes='HKCU\Software\Classes' installed=$USER_FOLDER/AppData/Local/Programs/Plastron
    wine reg add "$classes\\.turtle" /ve /d KTurtle.File /f >/dev/null
    # Wine shows only the machine's types in HKEY_CLASSES_ROOT, where Windows adds the user's.
    wine reg add 'HKLM\Software\Classes\.turtle' /ve /d KTurtle.File /f >/dev/null
    setup
    check "the installer puts the program in the user's folder" test -s "$installed/plastron.exe"
    check "it adds a Start menu entry" eval 'find "$USER_FOLDER" -name Plastron.lnk | grep -q Start'
    check "it takes a free type" has_value "$classes\\.ne" Plastron.ne
    check "it leaves another program's type" has_value "$classes\\.turtle" KTurtle.File
    setup /TAKETYPES
    check "unless it is asked" has_value "$classes\\.turtle" Plastron.turtle
    touch "$installed/mine.turtle"
    wine "$installed/uninstall.exe" /S
    check "uninstalling leaves only the user's file" eval 'test "$(ls "$installed")" = mine.turtle'
    check "it gives the type back" has_value "$classes\\.turtle" KTurtle.File
    check "it leaves no key" eval 'lacks_key "$classes\\.ne" && lacks_key "$classes\\Plastron.ne"'

    setup /ALLUSERS /TAKETYPES
    local folder=$WINEPREFIX/drive_c/élève
    mkdir "$folder" && square red >"$folder/carré 1.turtle" && square lime >"$folder/b.turtle"
    wine start 'C:\élève\carré 1.turtle' </dev/null >/dev/null 2>&1
    check "a double-click opens the window" find_window
    check "the file is drawn" shows red
    square blue >"$folder/swap" && mv "$folder/swap" "$folder/carré 1.turtle"
    check "a save by another program is drawn" shows blue
    xdotool windowactivate --sync "$WINDOW" sleep 1 key ctrl+End type --delay 60 'color magenta bw 150 '
    xdotool sleep 0.5 key ctrl+s
    check "typing is saved" grep -q 'bw 150' "$folder/carré 1.turtle"
    import -window root "$TARGET/wine/window.png"
    xdotool key ctrl+shift+s
    check "the system's dialog opens" eval 'DIALOG=$(xdotool search --onlyvisible --name "Save the program")'
    xdotool windowactivate --sync "$DIALOG" sleep 2 key Home shift+End type --delay 60 lesson1.2
    import -window root "$TARGET/wine/dialog.png"
    xdotool key Return
    check "Save as adds the extension" test -s "$folder/lesson1.2.turtle"
    wine start 'C:\élève\b.turtle' </dev/null >/dev/null 2>&1
    check "a second double-click joins the window" eval 'xdotool getwindowname "$WINDOW" | grep -q "^b.turtle"'
    installed=$WINEPREFIX/drive_c/Program\ Files/Plastron
    check "the installer refuses while Plastron runs" eval '! setup /ALLUSERS'
    xdotool windowactivate --sync "$WINDOW" sleep 1 key ctrl+q
    check "the window closes" eval '! find_window'
    sleep 2 && wine "$installed/uninstall.exe" /S
    check "uninstalling for all users leaves nothing" test ! -e "$installed"
    check "the settings stay" test -s "$USER_FOLDER/AppData/Roaming/Plastron/config/settings.json"
}

step_macos() { packaging/cross-cargo.sh aarch64-apple-darwin check; }

(($#)) || set -- packages tests commands window macos
for step; do
    if [[ $step != packages && $step != macos && -z ${WORK:-} ]]; then start_wine; fi
    cd "$ROOT"
    "step_$step"
done
