#!/usr/bin/env bash
# Packs the checkout, and checks that the crate has the Singular and Macaulay2 packages whole under both of their paths.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cargo package --locked --no-verify --allow-dirty --quiet --target-dir "$work"
mkdir "$work/unpacked"
tar -xzf "$work"/package/conelift-*.crate -C "$work/unpacked" --strip-components 1
for package in bindings/singular/conelift.lib bindings/macaulay2/Conelift.m2; do
  cmp "$package" "$work/unpacked/$package"
  cmp "$package" "$work/unpacked/data/systems/${package##*/}"
done
echo "the crate has both packages"
