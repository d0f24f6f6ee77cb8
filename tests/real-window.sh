#!/bin/bash
# Drives the real window under Xvfb: tests/real-window.sh BINARY
set -euo pipefail
PLASTRON=$(realpath "$1")
source "$(dirname "$0")/../scripts/desktop.sh"
start_desktop 1280x800
cd "$HOME"
settings '"layout": {"window_size": [1024, 600]}'

check() { wait_until "$@" && echo "ok: $1"; }
REGION=380x330+400+70
# How many pixels of the canvas have this colour.
count() { shoot png:- | convert - -crop "$REGION" -fuzz 20% -fill black +opaque "$1" -fill white -opaque "$1" -format '%[fx:round(mean*w*h)]' info:; }
shows() { (($(count "$1") > 100)); }
lacks() { (($(count "$1") == 0)); }
square() { printf 'color %s\nrt 20\nrepeat 4 { fw 100 rt 90 }\n' "$1"; }
is_titled() { xdotool getwindowname "$WINDOW" | grep -q "$1"; }
is_maximised() { xprop -id "$WINDOW" _NET_WM_STATE | grep -q MAXIMIZED_VERT; }
is_drafted() { grep -qs "$1" "$HOME"/.local/share/plastron/drafts/*.json; }
switches() { cat /proc/"$APP"/task/"$APP"/status | grep '^voluntary'; }
is_idle() { local before; before=$(switches) && sleep 1 && test "$before" = "$(switches)"; }

square red >drawing.turtle
open_window drawing.turtle
check "a file is drawn" shows red
square blue >swap && mv swap drawing.turtle
check "a save by rename is drawn" shows blue
check "the old drawing is gone" lacks red
check "an idle window sleeps" is_idle

xdotool key ctrl+End
xdotool type --delay 30 'color magenta bw 150 '
check "typing is drawn" shows magenta
check "unsaved text is put aside" is_drafted 'bw 150'
kill_window
open_window
check "unsaved text outlives kill -9" shows magenta

# By key code, as a French keyboard sends them: é, dead ^ then e, and AltGr with 4 = 3 5 ) 6.
setxkbmap fr
xdotool key ctrl+End sleep 0.5 keydown 108 key 12 keyup 108 key 11 34 26 keydown 108 key 13 21 12 14 20 15 keyup 108
xdotool sleep 0.3 key ctrl+s
check "a French keyboard types its accents and AltGr signs" grep -qF '#éê{}#[]|' drawing.turtle
setxkbmap us
xdotool sleep 0.3 key alt+f sleep 0.5 key Escape sleep 0.5 key x ctrl+s
check "Alt+F types nothing" grep -qF '[]|x' drawing.turtle

square blue >second.turtle
timeout 60 "$PLASTRON" second.turtle
check "a second launch joins the window" is_titled '^second'
xdotool key numbersign
check "an edit is marked" is_titled '^•'
xdotool windowminimize --sync "$WINDOW"
wmctrl -ic "$WINDOW"
check "a minimised window comes back to ask before it closes" find_window
wmctrl -ir "$WINDOW" -b add,maximized_vert,maximized_horz
check "the window is maximised" is_maximised
xdotool windowactivate --sync "$WINDOW" sleep 1 key Return
check "it saves and closes" eval '! kill -0 "$APP" 2>/dev/null && grep -q "^#" second.turtle'
open_window
check "it comes back maximised, with its tabs" eval 'is_maximised && is_titled ^second'
kill_window

settings '"layout": {"window_size": [1280, 2000]}'
open_window
check "the window fits on the screen" eval '(($(xdotool getwindowgeometry --shell "$WINDOW" | sed -n s/HEIGHT=//p) < 730))'
kill_window
settings '"layout": {"window_size": [1024, 600]}'

LANG=fr_FR.UTF-8 open_window
xdotool key ctrl+n
check "the window speaks the system's language" is_titled "sans titre"
kill_window

open_window view < <(printf 'Color 0 1 0\nLineTo 100 50\nLineTo 0 100\n')
check "a stream is drawn" shows lime
kill_window

# A stand-in for zenity shows what someone with no terminal would be told.
mkdir tools && printf '#!/bin/sh\necho "$@" >"$HOME/told"\n' >tools/zenity && chmod +x tools/zenity
PATH=$HOME/tools:$PATH __GLX_VENDOR_LIBRARY_NAME=none __EGL_VENDOR_LIBRARY_FILENAMES=none LIBGL_DRIVERS_PATH=/none \
    timeout 60 "$PLASTRON" 2>/dev/null || true
check "a lack of OpenGL is shown" grep -q 'Install the graphics driver' told

# Weston is a Wayland desktop in a window of this display. Like GNOME, it leaves the frame to the program.
printf '[shell]\npanel-position=none\nbackground-color=0xff808080\n' >weston.ini
weston --backend=x11-backend.so --use-pixman --config="$HOME/weston.ini" --socket=wayland-test --width=1100 --height=680 \
    >/dev/null 2>&1 &
wait_until "Weston starts" eval 'WINDOW=$(xdotool search --onlyvisible --class weston) && test -S "$XDG_RUNTIME_DIR/wayland-test"'
square red >drawing.turtle
env -u DISPLAY WAYLAND_DISPLAY=wayland-test WAYLAND_DEBUG=client "$PLASTRON" drawing.turtle 2>wayland.log &
APP=$!
REGION=1100x680+0+0
check "a file is drawn under Wayland" shows red
check "the window has its title there" grep -q 'set_title("drawing.turtle' wayland.log
xdotool windowactivate --sync "$WINDOW" sleep 0.5 key ctrl+End type --delay 30 'color magenta bw 150 '
check "typing is drawn there" shows magenta
xdotool key ctrl+s sleep 0.5 key ctrl+q
check "it saves and quits there" eval '! kill -0 "$APP" 2>/dev/null && grep -q magenta drawing.turtle'

check "a missing display is explained" grep -q 'plastron export' <(env -u DISPLAY "$PLASTRON" 2>&1)
