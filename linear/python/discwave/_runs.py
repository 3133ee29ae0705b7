"""Nonlinear runs, and their comparison with linear theory."""

from __future__ import annotations

import os
import shutil
import tempfile
import weakref
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _core, _program, _results
from ._case import Case, CaseLike
from ._program import Progress
from ._results import PathLike, Result


@dataclass(frozen=True)
class Comparison:
    """The verdict on a run. `values` holds report.json, whose keys serve as indices too."""

    passed: bool
    verdict: str
    summary: str
    report: Path
    result: Result = field(repr=False)
    values: dict[str, Any] = field(repr=False)

    def __getitem__(self, key: str) -> Any:
        return self.values[key]


def _call(command: str, case: CaseLike, options: dict[str, Any], progress: Progress) -> dict[str, Any]:
    flags = [f"--{name}={value}" for name, value in options.items()
             if value is not None and value is not False]
    with tempfile.TemporaryDirectory(prefix="discwave-") as folder:
        if isinstance(case, Case):
            source = Path(folder, f"{Path(case.name).name or 'case'}.toml")
            source.write_text(case.to_toml(), "utf-8")
            case = source
        word = os.fspath(case)
        return _program.call([command, f"./{word}" if word.startswith("-") else word, *flags], progress)


def run(case: CaseLike, output: PathLike | None = None, *, threads: int | None = None, force: bool = False,
        resume: bool = False, snapshots: float | None = None, wall_time: float | None = None,
        progress: Progress = True) -> Result:
    """Runs the nonlinear solver, as `discwave run` does, and returns its result as `open` would.

    Without `output`, the file lasts only as long as the result. With it, Ctrl-C or `wall_time` (in seconds)
    leaves a checkpoint, from which `resume` goes on; `snapshots` is the number of periods between snapshots.
    `progress` is printed on standard error, unless it is False or a function of the task and the share done.
    Raises InputError, Stopped at the `wall_time`, and Error if the run breaks down or cannot be written.
    """
    options = {"threads": threads, "force": force, "resume": resume, "snapshots": snapshots,
               "wall-time": wall_time}
    if output is not None:
        _call("run", case, {**options, "output": os.fspath(output)}, progress)
        return _results.open(output)
    if resume or snapshots is not None or wall_time is not None:
        raise _core.InputError("resume, snapshots and wall_time need an output to keep their files beside")
    folder = tempfile.mkdtemp(prefix="discwave-")
    try:
        path = Path(folder, "run.h5")
        _call("run", case, {**options, "output": path}, progress)
        result = _results.open(path)
    except BaseException:
        shutil.rmtree(folder)
        raise
    weakref.finalize(result, shutil.rmtree, folder, ignore_errors=True)
    return result


def compare(subject: CaseLike | Result, folder: PathLike | None = None, *, threads: int | None = None,
            force: bool = False, progress: Progress = True) -> Comparison:
    """Holds a result against linear theory, as `discwave compare` does; a case is run first.

    The report and the runs go into `folder`, by default NAME-report, and a later call goes on from them. A
    failed check raises nothing: see `passed`. `progress` and the errors are as for `run`.
    """
    options = {"output": None if folder is None else os.fspath(folder), "threads": threads, "force": force}
    values = _call("compare", subject.path if isinstance(subject, Result) else subject, options, progress)
    result = subject if isinstance(subject, Result) else _results.open(values["result"])
    return Comparison(values["passed"], values["verdict"], values["summary"], Path(values["report"]),
                      result, values)
