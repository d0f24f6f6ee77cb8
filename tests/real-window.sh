#!/bin/bash
# Drives the real window under Xvfb: tests/real-window.sh BINARY
set -euo pipefail
PLASTRON=$(realpath "$1")
source "$(dirname "$0")/../scripts/desktop.sh"
start_desktop 1280x800
cd "$HOME"
settings '"layout": {"window_size": [1024, 600]}'

check() { wait_until "$@" && echo "ok: $1"; }
# How many pixels of the canvas have this colour.
count() { shoot png:- | convert - -crop 380x330+400+70 -fuzz 20% -fill black +opaque "$1" -fill white -opaque "$1" -format '%[fx:round(mean*w*h)]' info:; }
shows() { (($(count "$1") > 100)); }
lacks() { (($(count "$1") == 0)); }
square() { printf 'color %s\nrt 20\nrepeat 4 { fw 100 rt 90 }\n' "$1"; }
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
kill_window

LANG=fr_FR.UTF-8 open_window
xdotool key ctrl+n
check "the window speaks the system's language" eval 'xdotool getwindowname "$WINDOW" | grep -q "sans titre"'
kill_window

open_window view < <(printf 'Color 0 1 0\nLineTo 100 50\nLineTo 0 100\n')
check "a stream is drawn" shows lime
kill_window

check "a missing display is explained" grep -q 'plastron export' <(env -u DISPLAY "$PLASTRON" 2>&1)
