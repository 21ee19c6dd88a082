"""Describes the hardware and the programs of a run."""

import os
import platform
import re
import subprocess
import tomllib
from collections.abc import Mapping
from pathlib import Path

from benchmark.install import DRIVER
from benchmark.results import TITLES


def version(name: str, program: Path) -> str:
    if name == "groebner":
        packages = tomllib.loads((DRIVER / "Cargo.lock").read_text())["package"]
        return str(next(package["version"] for package in packages if package["name"] == name))
    flag = {"singular": "--dump-versiontuple", "msolve": "-h"}.get(name, "--version")
    done = subprocess.run([program, flag], stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
    found = re.search(r"\d+(\.\d+)+", done.stdout + done.stderr)
    return found[0] if found else "of unknown version"


def describe(programs: Mapping[str, Path]) -> str:
    """The processor, the memory and the versions, in two sentences."""
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    versions = ", ".join(f"{TITLES[name]} {version(name, program)}" for name, program in programs.items())
    return f"{found[1] if found else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GiB. {versions}."
