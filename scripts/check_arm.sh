#!/usr/bin/env bash
# Checks the 64-bit Arm build under an emulator, on x86-64 Debian: every NEON kernel against one-value arithmetic, and the
# answers of the cases in data/cases against those of the native build. It says nothing about speed.
#
# Usage: scripts/check_arm.sh [NATIVE_BINARY]. It installs a cross compiler and the emulator, which takes root.
set -euo pipefail
cd "$(dirname "$0")/.."

packages=(rustc-web libstd-rust-web-dev:arm64 gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user)
if ! dpkg --status "${packages[@]}" >/dev/null 2>&1; then
  root=()
  [ "$(id -u)" = 0 ] || root=(sudo)
  "${root[@]}" dpkg --add-architecture arm64
  "${root[@]}" apt-get update -qq
  "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${packages[@]}"
fi

folder="${CARGO_TARGET_DIR:-$PWD/target}"
native="${1:-$folder/debug/conelift}"
[ $# -gt 0 ] || cargo build --locked

# Debian's compiler is the one that has the standard library for Arm.
for_arm() {
  RUSTC=/usr/bin/rustc CARGO_TARGET_DIR="$folder/arm" CARGO_INCREMENTAL=0 \
    CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
    CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64 \
    cargo "$1" --locked --target aarch64-unknown-linux-gnu "${@:2}"
}

for_arm test --lib -- arith:: groebner::
for_arm build
python3 scripts/same_bytes.py "$native" \
  "qemu-aarch64 $folder/arm/aarch64-unknown-linux-gnu/debug/conelift" --flags='--simd neon'
