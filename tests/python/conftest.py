"""What the Python tests share. DISCWAVE_PROGRAM names the `discwave` program."""

import csv
import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


class Program:
    """Runs `discwave` in a folder of its own."""

    def __init__(self, folder):
        self.folder = folder

    def run(self, *arguments):
        command = [os.path.abspath(os.environ["DISCWAVE_PROGRAM"]), *map(str, arguments)]
        return subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8", check=False)

    def json(self, *arguments):
        finished = self.run(*arguments, "--json")
        assert finished.returncode == 0, finished.stderr
        return json.loads(finished.stdout)

    def refusal(self, *arguments):
        finished = self.run(*arguments)
        assert finished.returncode == 2, finished.stderr
        return finished.stderr


@pytest.fixture(scope="session")
def new_program(tmp_path_factory):
    if "DISCWAVE_PROGRAM" not in os.environ:
        pytest.skip("DISCWAVE_PROGRAM is not set")
    return lambda: Program(tmp_path_factory.mktemp("discwave"))


@pytest.fixture
def program(new_program):
    return new_program()


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def reference():
    """The rows of a table in data/reference that have the given values."""
    def rows(name, **wanted):
        with open(ROOT / "data" / "reference" / name, encoding="utf-8") as file:
            found = [row for row in csv.DictReader(file) if wanted.items() <= row.items()]
        assert found
        return found
    return rows
