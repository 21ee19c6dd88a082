"""What several tests need."""

import importlib
import os
import subprocess
import sys
import sysconfig
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
COMMAND = Path(sysconfig.get_path("scripts")) / "conelift"
CUBIC = "a*c-b^2, a*d-b*c, b*d-c^2"

# More digits than Python converts to or from text.
LONG = 10**5000 + 1
LONG_TEXT = "1" + "0" * 4999 + "1"


def needs(module):
    """The module. If it is missing the tests are skipped, and under `CI=true` they fail."""
    return importlib.import_module(module) if os.environ.get("CI") == "true" else pytest.importorskip(module)


def command(*arguments, stdin="", cwd=None):
    return subprocess.run([COMMAND, *arguments], input=stdin, cwd=cwd, capture_output=True, text=True, check=False)


def python(program, **streams):
    """Starts another interpreter."""
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    return subprocess.Popen([sys.executable, "-c", textwrap.dedent(program)], text=True, **streams)


def output_of(process):
    try:
        output, errors = process.communicate(timeout=120)
    finally:
        process.kill()
    assert process.returncode == 0, errors
    return output
