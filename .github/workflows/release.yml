# A tag such as v1.2.3 builds the three packages and attaches them to a draft release.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu, so that the package installs on the most systems.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable --no-self-update
      - run: cargo test --locked --no-default-features
      - if: runner.os == 'Linux'
        run: packaging/deb.sh
      - if: runner.os == 'Windows'
        run: packaging/windows.ps1
        shell: pwsh
      - if: runner.os == 'macOS'
        run: |
          for target in aarch64-apple-darwin x86_64-apple-darwin; do
            rustup target add "$target"
            cargo build --release --locked --target "$target"
          done
          lipo -create target/*-apple-darwin/release/plastron -output target/plastron
          packaging/macos.sh target/plastron
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ runner.os }}
          path: |
            target/packages/*.deb
            target/packages/*.zip
            target/packages/*.dmg
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}
