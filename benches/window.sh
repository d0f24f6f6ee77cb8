#!/bin/bash
# Frame times of the real window under Xvfb: benches/window.sh BINARY
set -euo pipefail
PLASTRON=$(realpath "$1")
source "$(dirname "$0")/../scripts/desktop.sh"
start_desktop 1400x900
cd "$HOME"
export PLASTRON_FRAME_LOG=$WORK/frames

is_settled() { tail -20 "$PLASTRON_FRAME_LOG" | awk '$3 == 1 { n++ } END { exit n < 19 }'; }
start() {
    rm -rf .local/share/plastron
    settings '"layout": {"window_size": [1280, 800]}'
    open_window "$1"
    sleep 1
    wait_until "the drawing is done" is_settled
}

# Each gesture lasts about five seconds, with a pause now and then in which the picture sharpens.
sweep() { # LEFT Y WIDTH [STEP ON Y]
    local moves=() i
    for ((i = 0; i < 200; i++)); do
        moves+=(mousemove --window "$WINDOW" $(($1 + $3 * (i % 80 < 40 ? i % 80 : 80 - i % 80) / 40)) $(($2 + i % 7 * ${4:-0})))
        moves+=(sleep "$( ((i % 50 == 49)) && echo 0.4 || echo 0.016)")
    done
    xdotool "${moves[@]}"
}
hover() { sweep 560 300 400 9; }
pan() { point 660 300 && xdotool mousedown 1 && sweep 660 300 200 9 && xdotool mouseup 1; }
zoom() { point 800 280 && for button in 4 4 4 5 5 5; do xdotool click --repeat 10 --delay 40 $button sleep 0.4; done; }
scrub() { point 500 615 && xdotool mousedown 1 && sweep 500 615 520 && xdotool mouseup 1; }
typing() { xdotool key ctrl+End type --delay 80 'total = total + 12345 * 2; total = total + 12345 * 2; x = 1;'; }

# The value at a share of the way through sorted numbers.
percentile() { sort -n | awk -v share="$1" '{ all[NR] = $1 } END { printf "%.1f", all[int((NR - 1) * share) + 1] }'; }
since() { tail -n +"$1" "$PLASTRON_FRAME_LOG" | head -n -1; }
measure() { # GESTURE
    local first
    xdotool key F4 shift+F10
    wait_until "the picture is sharp" is_settled
    first=$(wc -l <"$PLASTRON_FRAME_LOG")
    "$1"
    since "$first" | awk 'NR > 1 { print $1 - last } { last = $1 }' | percentile 0.95
}

spiral() { # STROKES
    echo "set T 0 repeat $1 / 1000 { color 0.5 + sin(T) / 2, 0.3, 0.5 + cos(T / 3) / 2"
    echo "repeat 1000 { set T T + 200000 / $1 pos T * sin(T) + T / 3 * sin(T * 7.1), T * cos(T) } }"
}
: >empty.turtle
spiral 10000000 >large.turtle
spiral 100000 >spiral.turtle
echo 'repeat 100000 { set T random(0, 1) color T, 0.3, 1 - T forward 1 right random(-90, 90) }' >walk.turtle
for ((line = 0; line < 20000; line++)); do echo "value_$line = [1, 2.5, \"three\"]; # a comment"; done >long.tourte

declare -A empty
start empty.turtle
for gesture in hover pan zoom scrub; do empty[$gesture]=$(measure $gesture); done
frame=$(since 50 | awk 'NR > 1 { print $1 - last } { last = $1 }' | percentile 0.5)
kill_window

echo "Median frame with an empty canvas: $frame ms"
echo "95th-percentile frame, in ms:  empty canvas   10 million strokes"
start large.turtle
for gesture in hover pan zoom scrub; do printf '  %-28s %8s %18s\n' $gesture "${empty[$gesture]}" "$(measure $gesture)"; done
echo "Peak memory with 10 million strokes: $(awk '/VmHWM/ { print int($2 / 1024) }' "/proc/$APP/status") MB"
kill_window

for program in walk spiral; do
    start $program.turtle
    xdotool mousemove 1399 899
    xdotool key ctrl+End
    first=$(wc -l <"$PLASTRON_FRAME_LOG")
    xdotool key --delay 1200 $(yes space | head -15)
    # From the frame that takes the key to the end of the frame that shows the final picture.
    latencies=$(since "$first" | awk 'done { print $1 - start; done = start = 0 } NR > 1 && $2 != size { start = $1 } start && $3 { done = 1 } { size = $2 }')
    echo "Edit to new picture, a $program of 100,000 strokes: median $(percentile 0.5 <<<"$latencies") ms, worst $(percentile 1 <<<"$latencies") ms"
    kill_window
done

start long.tourte
echo "95th-percentile frame while typing in 20,000 lines: $(measure typing) ms"
kill_window
