# A tag such as v1.2.3 builds the packages of the three systems and attaches them to a draft release.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    # An old C library, so that the package installs on the most systems.
    container: ubuntu:22.04
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends build-essential ca-certificates curl git python3
      - uses: actions/checkout@v6
      - run: |
          curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --profile minimal
          echo "$HOME/.cargo/bin" >>"$GITHUB_PATH"
      - run: cargo test --locked --no-default-features
      - run: packaging/deb.sh
      - uses: actions/upload-artifact@v6
        with:
          name: Linux
          path: target/packages/*.deb
          if-no-files-found: error

  windows:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - run: sudo apt-get update && sudo apt-get install -y --no-install-recommends gcc-mingw-w64-x86-64 nsis zip
      - run: rustup update stable --no-self-update && rustup target add x86_64-pc-windows-gnu
      - run: packaging/windows.sh
      - uses: actions/upload-artifact@v6
        with:
          name: Windows
          path: target/packages/Plastron-*
          if-no-files-found: error

  windows-tests:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v6
      - run: rustup update stable --no-self-update
      - run: cargo test --locked --no-default-features

  macos:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v6
      - run: rustup update stable --no-self-update
      - run: cargo test --locked --no-default-features
      - run: |
          for target in aarch64-apple-darwin x86_64-apple-darwin; do
            rustup target add "$target"
            cargo build --release --locked --target "$target"
          done
          lipo -create target/*-apple-darwin/release/plastron -output target/plastron
          packaging/macos.sh target/plastron
      - uses: actions/upload-artifact@v6
        with:
          name: macOS
          path: target/packages/*.dmg
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: [linux, windows, windows-tests, macos]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}
