"""maturin's build backend, with the command in the wheel.

maturin builds a module or a program, but not both. A script that starts Python could stand in for the program, but it
would differ in its start-up time, its memory and its signals. So cargo builds the real one first, and maturin packs it
as data.
"""

import argparse
import json
import os
import shutil
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import maturin
from maturin import (
    build_sdist,
    get_requires_for_build_editable,
    get_requires_for_build_sdist,
    get_requires_for_build_wheel,
    prepare_metadata_for_build_editable,
    prepare_metadata_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_editable",
    "prepare_metadata_for_build_wheel",
]

Settings = Mapping[str, Any] | None

# maturin packs this folder if it exists, and an installer puts its `scripts` on the path.
DATA = Path("conelift._native.data")

os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


def cargo_flags(settings: Settings) -> list[str]:
    """Those of maturin's arguments that the command has to be built with too."""
    parser = argparse.ArgumentParser(allow_abbrev=False)
    parser.add_argument("--profile", default="release")
    parser.add_argument("--target")
    parser.add_argument("--target-dir")
    parser.add_argument("--features", "-F")
    known = vars(parser.parse_known_args(maturin.get_maturin_pep517_args(settings))[0])
    return [f"--{name.replace('_', '-')}={value}" for name, value in known.items() if value is not None]


def build_command(settings: Settings) -> Path:
    if not shutil.which("cargo") and not os.environ.get("MATURIN_NO_INSTALL_RUST"):
        # maturin asks for this package where Rust is missing, to get a toolchain for the build alone.
        from puccinialin import setup_rust

        os.environ.update(setup_rust())
    # With `--workspace` the crates have the features that they have for the module, so the library is compiled once.
    build = ["cargo", "build", "--locked", "--workspace", "--bin=conelift", *cargo_flags(settings)]
    output = subprocess.run([*build, "--message-format=json-render-diagnostics"], stdout=subprocess.PIPE, check=True)
    messages = map(json.loads, output.stdout.splitlines())
    return next(Path(message["executable"]) for message in messages if message.get("executable"))


@contextmanager
def command_as_data(settings: Settings) -> Iterator[None]:
    command = build_command(settings)
    try:
        (DATA / "scripts").mkdir(parents=True, exist_ok=True)
        shutil.copy(command, DATA / "scripts")
        yield
    finally:
        shutil.rmtree(DATA, ignore_errors=True)


def build_wheel(wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None) -> str:
    with command_as_data(config_settings):
        return maturin.build_wheel(wheel_directory, config_settings, metadata_directory)


def build_editable(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    with command_as_data(config_settings):
        return maturin.build_editable(wheel_directory, config_settings, metadata_directory)
