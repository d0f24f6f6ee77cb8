#!/bin/bash
# Frame times of the real window under Xvfb, in milliseconds and in frames of an empty canvas: benches/window.sh BINARY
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
slide() { point 1100 124 && xdotool mousedown 1 && sweep 1100 124 120 && xdotool mouseup 1; }
typing() { xdotool key ctrl+End type --delay 80 'total = total + 12345 * 2; total = total + 12345 * 2; x = 1;'; }

# The value at a share of the way through sorted numbers.
percentile() { sort -n | awk -v share="$1" '{ all[NR] = $1 } END { printf "%.1f", all[int((NR - 1) * share) + 1] }'; }
since() { tail -n +"$1" "$PLASTRON_FRAME_LOG" | head -n -1; }
ratio() { awk -v part="$1" -v whole="$2" 'BEGIN { printf "%.1f", part / whole }'; }
in_frames() { echo "$1 ms, $(ratio "$1" "$frame") frames"; }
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
hexagons() { # COUNT
    echo "opacity 0.6 up for I from 1 to $1 { pos 0, 0 heading I * (137.5 + K / 1000) forward 2 * sqrt(I)"
    echo "fill hsv(I / 100, 0.8, 0.9) { repeat 6 { forward 4 right 60 } } }"
}
with_slider() { echo 'set K 0 # 0..1000' && cat; }
: >empty.turtle
spiral 10000000 | with_slider >strokes.turtle
hexagons 500000 | with_slider >areas.turtle
spiral 100000 | sed 's/7\.1/(7.1 + K \/ 100000)/' | with_slider >spiral.turtle
hexagons 10000 | with_slider >hexagons.turtle
echo 'repeat 100000 { set T random(0, 1) color T, 0.3, 1 - T forward 1 right random(-90, 90) + K / 1000 }' | with_slider >walk.turtle
for ((line = 0; line < 20000; line++)); do echo "value_$line = [1, 2.5, \"three\"]; # a comment"; done >long.tourte

declare -A empty
start empty.turtle
for gesture in hover pan zoom scrub; do empty[$gesture]=$(measure $gesture); done
frame=$(since 50 | awk 'NR > 1 { print $1 - last } { last = $1 }' | percentile 0.5)
kill_window

echo "Median frame with an empty canvas: $frame ms"
for large in 'strokes 10 million' 'areas 500,000'; do
    read -r kind count <<<"$large"
    start "$kind.turtle"
    echo "95th-percentile frame with $count $kind:"
    for gesture in hover pan zoom scrub; do
        time=$(measure $gesture)
        echo "  $gesture: $time ms, $(ratio "$time" "${empty[$gesture]}") times the empty canvas's ${empty[$gesture]} ms"
    done
    echo "  peak memory: $(awk '/VmHWM/ { print int($2 / 1024) }' "/proc/$APP/status") MB"
    kill_window
done

for drawing in 'walk 100,000 strokes' 'spiral 100,000 strokes' 'hexagons 10,000 translucent areas'; do
    read -r program size <<<"$drawing"
    start "$program.turtle"
    echo "The $program, $size:"
    xdotool mousemove 1399 899
    xdotool key ctrl+End
    first=$(wc -l <"$PLASTRON_FRAME_LOG")
    xdotool key --delay 1200 $(yes space | head -15)
    # From the frame that takes the key to the end of the frame that shows the final picture.
    latencies=$(since "$first" | awk 'done { print $1 - start; done = start = 0 } NR > 1 && $2 != size { start = $1 } start && $3 { done = 1 } { size = $2 }')
    echo "  edit to sharp picture: median $(in_frames "$(percentile 0.5 <<<"$latencies")"); worst $(in_frames "$(percentile 1 <<<"$latencies")")"
    first=$(wc -l <"$PLASTRON_FRAME_LOG")
    slide
    gaps=$(since "$first" | awk 'NR > 1 && $4 != run { if (last) print $1 - last; last = $1 } { run = $4 }')
    echo "  from one picture to the next under a slider: median $(in_frames "$(percentile 0.5 <<<"$gaps")")"
    kill_window
done

start long.tourte
echo "95th-percentile frame while typing in 20,000 lines: $(measure typing) ms"
kill_window
