#!/bin/bash
# Runs cargo for another system: packaging/cross-cargo.sh TARGET COMMAND [ARGUMENT...]
#
# It uses rustup's standard library for the target if that is installed. Otherwise it builds one, with Debian's
# rustc-web, cargo-web and rust-web-src.
set -euo pipefail
target=$1 command=$2
shift 2
if rustup target list --installed 2>/dev/null | grep -qx "$target"; then
    exec cargo "$command" --locked --target "$target" "$@"
fi
if [ ! -d /usr/lib/rustlib/src/rust/library ]; then
    echo "Run \`rustup target add $target\`, or install Debian's rustc-web, cargo-web and rust-web-src." >&2
    exit 1
fi
RUSTC=/usr/bin/rustc RUSTDOC=/usr/bin/rustdoc RUSTC_BOOTSTRAP=1 exec /usr/bin/cargo "$command" -Zbuild-std --locked --target "$target" "$@"
