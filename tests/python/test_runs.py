"""`run`, `compare` and `open`."""

import gc
import os
import signal

import discwave
import h5py
import numpy as np
import pytest

ON_SMALL = ("drag-isothermal-radial", "--set", "grid.zones=[50,21]")
SMALL = discwave.Case("drag-isothermal-radial", zones=[50, 21])


@pytest.fixture(autouse=True)
def in_folder(program, monkeypatch):
    monkeypatch.chdir(program.folder)


def assert_holds_all_of(path):
    result = discwave.open(path)
    with h5py.File(path) as file:
        names = []
        file.visit(names.append)
        assert result.attrs == dict(file.attrs) and len(result) == len(file) > 0
        for name in names:
            if isinstance(file[name], h5py.Group):
                assert result[name].attrs == dict(file[name].attrs)
            else:
                np.testing.assert_array_equal(result[name], file[name][()], strict=True)
    return result


def test_run_gives_what_the_program_does(program):
    heard = []
    result = discwave.run(SMALL, threads=1, progress=lambda *step: heard.append(step))
    program.json("run", *ON_SMALL, "--snapshots", "30", "-o", "a.h5")
    np.testing.assert_array_equal(result.profiles.flux, assert_holds_all_of("a.h5")["profiles/flux"])
    assert (result.kind, result.case, result.amplitude) == ("run", SMALL, 1e-5)
    assert "flux" in result.profiles.descriptions["flux"]
    assert heard[0][0] == "running" and all(0 <= done <= 1 for _, done in heard)
    assert assert_holds_all_of("a-snapshots/snapshot-00000000.h5").kind == "snapshot"

    comparison = discwave.compare(result, "report", threads=1, progress=False)
    assert comparison.report.is_file() and comparison["verdict"] == comparison.verdict
    exact = discwave.response(SMALL).flux
    error = np.abs(result.profiles.flux - exact).max() / np.abs(exact).max()
    assert comparison["benchmark_error"] == pytest.approx(error, rel=1e-9)

    path = result.path
    del result, comparison
    gc.collect()
    assert not path.parent.exists()


def test_ctrl_c_leaves_a_checkpoint_from_which_the_run_goes_on():
    case = SMALL.replace(zones=[200, 81], settle_periods=60)
    with pytest.raises(KeyboardInterrupt):
        discwave.run(case, "a.h5", threads=1, progress=lambda *_: os.kill(os.getpid(), signal.SIGINT))
    assert not os.path.exists("a.h5")
    assert assert_holds_all_of("a.checkpoint.h5").kind == "checkpoint"
    with pytest.raises(discwave.Stopped):
        discwave.run(case, "a.h5", threads=1, resume=True, wall_time=0.01, progress=False)
    assert discwave.run(case, "a.h5", threads=1, resume=True, progress=False).settled == 1
    with pytest.raises(discwave.InputError, match="a.h5 already exists.*force=True"):
        discwave.run(case, "a.h5", progress=False)


def test_the_program_is_found_or_the_cause_is_given(monkeypatch):
    monkeypatch.setenv("DISCWAVE_PROGRAM", "no-such-program")
    with pytest.raises(discwave.InputError, match="DISCWAVE_PROGRAM: no-such-program"):
        discwave.run(SMALL)
    monkeypatch.delenv("DISCWAVE_PROGRAM")
    with pytest.raises(discwave.InputError, match="^nothing: no such file"):
        discwave.run("nothing")
    with pytest.raises(discwave.InputError, match="need an output"):
        discwave.run(SMALL, resume=True)


@pytest.mark.parametrize("words", [["wave"], ["disc"], ["export"], ["modes", "--frequency", "1.5"]])
def test_open_reads_the_files_of_other_commands(program, words):
    program.json(*words, "drag-isothermal-radial", "-o", "file.h5")
    assert assert_holds_all_of("file.h5").kind == words[0]


def test_open_reads_tables_and_refuses_other_files(program):
    for name in ("a.h5", "a.txt", "a.csv"):
        program.json("export", *ON_SMALL, "--ghost", 2, "-o", name)
        result = discwave.open(name)
        np.testing.assert_array_equal(result.density.reshape(54, 25), discwave.open("a.h5").density)
        assert result.case == SMALL
    program.json("modes", "isothermal", "--frequency", "1.5", "-o", "modes.csv")
    assert "fe" in discwave.open("modes.csv")["mode"]

    for name in ("a.h5", "a.txt"):
        os.truncate(name, 5000)
        with pytest.raises(discwave.InputError, match="truncated"):
            discwave.open(name)
    with pytest.raises(discwave.InputError, match="missing.h5"):
        discwave.open("missing.h5")
    with pytest.raises(AttributeError, match="flux is not among .*density"):
        result.flux
