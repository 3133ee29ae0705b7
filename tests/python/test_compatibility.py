"""The Python module against what tests/compatibility records of release 1."""

import dataclasses
import inspect
import runpy
from pathlib import Path

import discwave
import pytest

RELEASE = Path(__file__).resolve().parents[1] / "compatibility" / "release-1"


@pytest.mark.parametrize("line", (RELEASE / "python-names.txt").read_text(encoding="utf-8").splitlines())
def test_every_name_keeps_its_arguments_and_members(line: str) -> None:
    name, *parts = line.split()
    thing = getattr(discwave, name)
    known = set(inspect.signature(thing).parameters if inspect.isfunction(thing) else dir(thing))
    if dataclasses.is_dataclass(thing):
        known |= {field.name for field in dataclasses.fields(thing)}
    assert set(parts) <= known


def test_the_example_runs(capsys: pytest.CaptureFixture[str]) -> None:
    runpy.run_path(str(RELEASE / "programs" / "example.py"))
    assert "fe takes 98.3% of the flux" in capsys.readouterr().out
