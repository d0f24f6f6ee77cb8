# Sourced by the scripts that drive the real window. It gives them a display, a home folder and a few verbs.
# Needs Debian's xvfb, xdotool, openbox, imagemagick, libgl1-mesa-dri and libxkbcommon-x11-0.

# start_desktop WIDTHxHEIGHT
start_desktop() {
    WORK=$(mktemp -d)
    trap 'kill $(jobs -p) 2>/dev/null || true; wait 2>/dev/null; rm -rf "$WORK"' EXIT
    Xvfb -displayfd 3 -screen 0 "$1x24" -nolisten tcp -noreset 3>"$WORK/display" 2>/dev/null &
    wait_until "the display starts" test -s "$WORK/display"
    export DISPLAY=":$(cat "$WORK/display")" HOME="$WORK/home" LANG=C.UTF-8
    unset WAYLAND_DISPLAY LANGUAGE LC_ALL LC_MESSAGES XDG_CONFIG_HOME XDG_DATA_HOME DBUS_SESSION_BUS_ADDRESS
    export XDG_RUNTIME_DIR="$WORK/run"
    mkdir -m 700 "$XDG_RUNTIME_DIR"
    mkdir -p "$HOME/.config/plastron"
    openbox --startup "touch $WORK/managed" >/dev/null 2>&1 &
    wait_until "the window manager starts" test -e "$WORK/managed"
}

# wait_until WHAT COMMAND...
wait_until() {
    local what=$1 deadline=$((SECONDS + 60))
    shift
    until "$@"; do
        if ((SECONDS > deadline)); then
            echo "FAILED: $what" >&2
            exit 1
        fi
        sleep 0.1
    done
}

# settings JSON-FIELDS
settings() { echo "{\"version\": 1, $1}" >"$HOME/.config/plastron/settings.json"; }

find_window() { WINDOW=$(xdotool search --onlyvisible --name ' Plastron$' | head -1) && test -n "$WINDOW"; }

# open_window ARGUMENT...
open_window() {
    "$PLASTRON" "$@" <&0 &
    APP=$!
    wait_until "the window opens" find_window
    xdotool windowactivate --sync "$WINDOW"
}

kill_window() {
    kill -9 "$APP"
    wait "$APP" 2>/dev/null || true
    wait_until "the window goes" eval '! find_window'
}

point() { xdotool mousemove --window "$WINDOW" "$1" "$2"; }
click() { point "$1" "$2" && sleep 0.1 && xdotool click 1; }
shoot() { import -window "$WINDOW" "$1"; }
