#!/bin/bash
# Fuzzes each target in turn, starting from the project's own programs. Findings go to fuzz/artifacts.
#
# usage: fuzz/run.sh [SECONDS [TARGET...]]
#
# It needs cargo-fuzz and a C++ compiler. It runs under AddressSanitizer, with debug assertions.
# What each target checks is in src/invariants.rs.
set -euo pipefail
cd "$(dirname "$0")/.."
# Under its usual name, the manifest would make `cargo install --git` ask which package is meant.
cp fuzz/manifest.toml fuzz/Cargo.toml
# The same versions of the dependencies as in the product.
cp Cargo.lock fuzz/
seconds=${1:-600}
targets=("${@:2}")
[ ${#targets[@]} -gt 0 ] || mapfile -t targets < <(cargo fuzz list)

for target in "${targets[@]}"; do
    corpus=fuzz/corpus/$target
    mkdir -p "$corpus"
    case $target in
    stream | canvas) find tests/cases/turtle -name '*.out' -exec cp {} "$corpus" \; ;;
    picture)
        cp tests/stored/picture-* "$corpus"
        printf 'seed 1\nsize 9x9\nframe view -1 -1 1e2 1e2\npen-width 2\nbackground red\npaper a4\n\nLineTo 5 5\n' >"$corpus/unpacked"
        printf 'seed 1\npaper 40x30mm\nmargin 1\nscale 0.1\nhatch 5\npens 2\nlanguage neon\nfile 1 1\nimport 1 0 1\nanswer 1\n\nabcd%b' \
            'BeginFill 1 0 0\nLineArc 9 9 9 0 -90\nDot 3\nEndFill\nOpacity 0.5\nText 9 0 left a\n' >"$corpus/marks"
        ;;
    *) find "samples/$target" "tests/cases/$target" -type f ! -name '*.out' ! -name '*.err' -exec cp {} "$corpus" \; ;;
    esac
    # Leaks are looked for at the end only. Just after an input, a thread that is still ending passes for one.
    RUSTC_BOOTSTRAP=1 cargo fuzz run --sanitizer address --codegen-units 16 "$target" -- \
        -max_total_time="$seconds" -max_len=2048 -timeout=60 -rss_limit_mb=8192 -detect_leaks=0
done
