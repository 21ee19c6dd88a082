#!/usr/bin/env bash
# Builds the wheel in the dev profile and runs its tests, in an environment under `target` that has SymPy, Sage and Jupyter.
#
# Usage: scripts/test_python.sh [--prepare | ARGUMENTS OF PYTEST]. `--prepare` only fills the environment. FEATURES may name
# features of the crate, so that an earlier build with them serves.
set -euo pipefail
cd "$(dirname "$0")/.."

environment="${CARGO_TARGET_DIR:-$PWD/target}/python"
export VIRTUAL_ENV="$environment" PATH="$environment/bin:$PATH" UV_NO_CACHE=1
# uv unpacks Sage in a tenth of pip's time.
[ -x "$environment/bin/uv" ] || { python3 -m venv "$environment" && pip install --quiet uv; }
uv pip install --quiet --requirement bindings/python/tests/requirements.txt
[ "${1:-}" != --prepare ] || exit 0

MATURIN_PEP517_ARGS="--profile dev ${FEATURES:+--features conelift/$FEATURES}" \
  uv pip install --quiet --no-build-isolation --reinstall .
pytest --quiet "$@"
