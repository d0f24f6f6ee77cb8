#!/bin/bash
# Makes screenshots/ from the real window: scripts/screenshots.sh BINARY. The animation also needs gifsicle.
set -euo pipefail
PLASTRON=$(realpath "$1")
ROOT=$(realpath "$(dirname "$0")/..")
source "$ROOT/scripts/desktop.sh"
start_desktop 1400x900
cd "$HOME"
cp "$ROOT"/samples/*/* .
mkdir -p "$ROOT/screenshots"

start() { # SETTINGS FILE...
    rm -rf .local/share/plastron
    settings "$1"
    shift
    xdotool mousemove 1399 899
    open_window "$@"
    sleep 2
}
keep() { sleep 2 && shoot "$WORK/shot.png" && convert "$WORK/shot.png" -strip "$ROOT/screenshots/$1.png"; }
large='"layout": {"window_size": [1280, 800]}'

start "$large"
keep window
xdotool key F2 sleep 3
keep gallery
kill_window

start "$large"', "theme": "Dark", "language": "French"' stained-glass.turtle
xdotool key ctrl+e
keep export
kill_window

start "$large"', "theme": "Dark"' queens.cmm
xdotool key ctrl+g sleep 0.5 type --delay 50 "$(grep -n -m1 'return 0' queens.cmm | cut -d: -f1)"
xdotool key Return sleep 0.5 key F9 sleep 0.5 key --delay 400 F5 F5 F5 F5
keep debugger
kill_window

# The animation. A screenshot leaves the pointer out, so each frame has one drawn in.
frames=1000
frame() { # X Y [HUNDREDTHS OF A SECOND]
    frames=$((frames + 1))
    point "$1" "$2"
    sleep 0.4
    local arrow="polygon $1,$2 $1,$(($2 + 17)) $(($1 + 5)),$(($2 + 13)) $(($1 + 12)),$(($2 + 12))"
    shoot png:- | convert - -fill black -stroke white -draw "$arrow" +dither -colors 128 -set delay "${3:-9}" \
        "$WORK/frame-$frames.gif"
}
drag() { # Y X...
    local y=$1 x
    shift
    frame "$1" "$y" 60
    xdotool mousedown 1
    for x in "$@"; do frame "$x" "$y"; done
    xdotool mouseup 1
    frame "$x" "$y" 50
}
start '"layout": {"window_size": [1024, 600]}' tree.turtle
drag 167 $(seq 908 8 964) $(seq 952 -12 916)
drag 439 $(seq 812 -40 412) $(seq 420 16 660)
frame 568 345 110
xdotool click 1
frame 568 345 160
frame 568 345 1
kill_window
gifsicle -O3 --lossy=30 --loopcount "$WORK"/frame-*.gif -o "$ROOT/screenshots/live.gif" 2>/dev/null

"$PLASTRON" export gears.turtle --animate TIME --size 360 -o "$ROOT/screenshots/gears.gif"
