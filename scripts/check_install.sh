#!/usr/bin/env bash
# Installs the last commit outside the checkout, with cargo from its package and its git URL, and with pip from a wheel and
# from that URL, and runs the main job with each. The wheel has to meet a manylinux policy, and to work without Rust.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The installations share the build of the dependencies.
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$work/target}"
cd "$work"
git clone --quiet "$checkout" clone
(cd clone && cargo package --locked --no-verify --quiet --target-dir "$work/packed")
mkdir unpacked
tar -xzf packed/package/conelift-*.crate -C unpacked --strip-components 1

cargo install --locked --quiet --root package --path unpacked
cargo install --locked --quiet --root git --git "file://$work/clone" conelift
cp -RL unpacked/data/systems .

export PIP_DISABLE_PIP_VERSION_CHECK=1
for environment in tools wheel pip-git; do python3 -m venv "$environment"; done
tools/bin/pip install --quiet auditwheel build patchelf
# This goes by way of the source distribution, and so checks that too.
tools/bin/python -m build --outdir dist --config-setting=build-args='--compatibility pypi' clone >build.log 2>&1 ||
  { cat build.log; exit 1; }
wheel=$(echo dist/conelift-*-abi3-manylinux*.whl)
# maturin takes the tag from the module alone, and this looks at the command too.
policy=$(tools/bin/auditwheel show --json "$wheel" | sed -n 's/.*"overall_tag": "\(.*\)".*/\1/p')
[[ $policy == manylinux* && $wheel == *"$policy"* ]] || { echo "$wheel meets only $policy" >&2; exit 1; }
pip-git/bin/pip install --quiet "git+file://$work/clone"
rm -rf clone unpacked

# From here on the path has no Rust, and no compiler.
mkdir path
ln -s "$(command -v cmp)" "$(command -v rm)" path
PATH="$work/path"
wheel/bin/pip install --quiet --no-index "$wheel"

centre=3,1,4,1,5,9,2,6,5,3,5
for way in package git wheel pip-git; do
  conelift="$way/bin/conelift"
  "$conelift" make scroll 1 8 | "$conelift" pei - --centre "$centre" --format json -o "$way.json"
  "$conelift" verify "$way.json"
  "$conelift" package singular | cmp - systems/conelift.lib
  "$conelift" package m2 | cmp - systems/Conelift.m2
  cmp package.json "$way.json"
done
for way in wheel pip-git; do
  "$way/bin/python" - "$centre" <<'PROGRAM'
import json, sys, conelift
chain = conelift.make.scroll(1, 8).partial_elimination_ideals(sys.argv[1])
expected = [ideal["generators"] for ideal in json.load(open("package.json"))["ideals"]]
assert chain.proved and [ideal.generators.to_strings() for ideal in chain.ideals] == expected
PROGRAM
done
echo "all installations run the main job, write the packages, and agree; the wheel is ${wheel#dist/}"
