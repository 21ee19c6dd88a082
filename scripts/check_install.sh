#!/usr/bin/env bash
# Installs the last commit outside the checkout, from its package and from its git URL, and runs the main job with each.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The two installations share the build of the dependencies.
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$work/target}"
cd "$work"
git clone --quiet "$checkout" clone
(cd clone && cargo package --locked --no-verify --quiet --target-dir "$work/packed")
mkdir unpacked
tar -xzf packed/package/conelift-*.crate -C unpacked --strip-components 1

cargo install --locked --quiet --root package --path unpacked
cargo install --locked --quiet --root git --git "file://$work/clone" conelift
cp -RL unpacked/data/systems .
rm -rf clone unpacked

for way in package git; do
  conelift="$way/bin/conelift"
  "$conelift" make scroll 1 8 |
    "$conelift" pei - --centre 3,1,4,1,5,9,2,6,5,3,5 --format json -o "$way.json"
  "$conelift" verify "$way.json"
  "$conelift" package singular | cmp - systems/conelift.lib
  "$conelift" package m2 | cmp - systems/Conelift.m2
done
cmp package.json git.json
echo "both installations run the main job, write the packages, and agree"
