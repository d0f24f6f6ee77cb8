# Builds the zip for Windows, and prints its path.
#
# usage: packaging/windows.ps1 [BINARY]
#
# The zip holds the program twice. plastron.exe is marked as a windowed program, so a double-click opens no console.
# plastron.com is the console program, and is the one that a terminal picks for `plastron`.
param([string]$Binary)
$ErrorActionPreference = 'Stop'

$project = Split-Path $PSScriptRoot
$target = if ($env:CARGO_TARGET_DIR) { $env:CARGO_TARGET_DIR } else { "$project/target" }
if (-not $Binary) {
    # With the C library inside, it runs where Visual C++'s is not installed.
    $env:RUSTFLAGS = '-C target-feature=+crt-static'
    cargo build --release --locked --manifest-path "$project/Cargo.toml"
    if ($LASTEXITCODE) { exit $LASTEXITCODE }
    $Binary = "$target/release/plastron.exe"
}
$Binary = (Resolve-Path $Binary).Path

$version = (& $Binary --version).Split(' ')[1]
$folder = (New-Item -ItemType Directory -Force "$target/packages/Plastron").FullName
Copy-Item $Binary "$folder/plastron.com"
Copy-Item "$project/LICENSE", "$project/assets/fonts/LICENSE-*" $folder

# The subsystem is 92 bytes into the PE header, whose place is written at 0x3C. 3 is console, and 2 is windowed.
$bytes = [IO.File]::ReadAllBytes($Binary)
$subsystem = [BitConverter]::ToInt32($bytes, 0x3C) + 92
if ($bytes[$subsystem] -ne 3) { throw "$Binary is not a console program" }
$bytes[$subsystem] = 2
[IO.File]::WriteAllBytes("$folder/plastron.exe", $bytes)

$zip = "$target/packages/Plastron-$version-windows.zip"
Compress-Archive -Force $folder $zip
$zip
