"""The Python module, against closed forms and the reference tables."""

import doctest
import fractions
import math
import pickle
import shutil
import subprocess
import sys
import threading

import numpy as np
import pytest

import discwave


def numbers(rows, column):
    return np.array([float(row[column]) for row in rows])


def test_keywords_sections_and_files_give_the_same_case(tmp_path):
    case = discwave.Case(model="isothermal", gamma=fractions.Fraction(7, 5), zones=np.array([64, 21]))
    assert case == discwave.Case("isothermal", disc={"gamma": "7/5"}, **{"grid.zones": (64, 21)}, mach=None)
    assert (case["gamma"], case["grid.zones"], case["disc.beta"]) == (1.4, [64, 21], None)
    path = tmp_path / "my “disc”.toml"
    path.write_text(case.to_toml(), encoding="utf-8")
    assert discwave.Case(path) == case == pickle.loads(pickle.dumps(case))
    assert discwave.Case(path).name == "my “disc”"
    assert len({case, discwave.Case(case), case.replace(gamma=1.5)}) == 2


def test_a_table_may_be_an_array_or_a_file(tmp_path):
    rows = np.column_stack([np.linspace(0, 8, 9), np.full(9, 300.0)])
    path = tmp_path / 'a "table".txt'
    np.savetxt(path, rows, header="z temperature")
    for case in (discwave.Case(table_rows=rows), discwave.Case(table=path)):
        assert discwave.fractions(case)["fe"] == pytest.approx(0.745614436, abs=1e-7)


@pytest.mark.parametrize("call, cause", [
    (lambda: discwave.Case(aspect_ration=0.1), "did you mean disc.aspect_ratio"),
    (lambda: discwave.Case(aspect_ratio=-0.1), "disc.aspect_ratio must be"),
    (lambda: discwave.Case(gamma=math.nan), "disc.gamma must be"),
    (lambda: discwave.Case("no/such.toml"), "no such file"),
    (lambda: discwave.modes("isothermal"), "either frequency or wavenumber"),
    (lambda: discwave.modes("isothermal", frequency=2, wavenumber=1), "either frequency or wavenumber"),
    (lambda: discwave.modes("isothermal", frequency=-1), "frequency"),
    (lambda: discwave.modes("isothermal", frequency=2, only="q1e"), "q1e"),
    (lambda: discwave.dispersion("isothermal", [1, math.inf]), "finite"),
    (lambda: discwave.dispersion(discwave.Case(model="isothermal", gamma=1), [1], only="g1e"), "g1e"),
    (lambda: discwave.eigenfunction("isothermal", "fe", frequency=0.5), "fe"),
    (lambda: discwave.fractions(discwave.Case(kind="none")), "forcing"),
    (lambda: discwave.wave("polytropic", radius=[1, 40]), "radius must lie from 0.6 to 4"),
    (lambda: discwave.response("polytropic", theta=0), "theta must lie"),
    (lambda: discwave.response("polytropic", output="no/such/folder.h5"), "folder"),
])
def test_bad_input_raises_a_value_error_with_its_cause(call, cause):
    with pytest.raises(discwave.InputError, match=cause) as caught:
        call()
    assert isinstance(caught.value, ValueError) and isinstance(caught.value, discwave.Error)
    assert "--set" not in str(caught.value)


def test_modes_match_the_reference(reference):
    rows = reference("dispersion.csv", disc="isothermal", frequency="0.5")
    found = discwave.modes("isothermal", frequency=0.5, only=["fe", *(row["mode"] for row in rows)])
    assert list(found.name) == [row["mode"] for row in rows]
    np.testing.assert_allclose(found.wavenumber, numbers(rows, "wavenumber"), rtol=1e-7)
    assert found["r1e"].group_velocity < 0 and "r1e" in found and "fe" not in found
    with pytest.raises(discwave.NoSuchMode, match="fe"):
        found["fe"]


def test_the_isothermal_f_branch_is_a_sound_wave_with_rotation():
    wavenumber = np.linspace(0, 3, 7)
    branch = discwave.dispersion(discwave.Case(model="isothermal", gamma=1.4), wavenumber, only="fe")["fe"]
    np.testing.assert_allclose(branch.frequency, np.sqrt(1 + 1.4 * wavenumber**2), rtol=1e-8)
    np.testing.assert_allclose(branch.group_velocity, 1.4 * wavenumber / branch.frequency, atol=1e-7)


def test_the_isothermal_f_mode_has_its_closed_form():
    shape = discwave.eigenfunction("isothermal", "fe", frequency=2)
    growth = shape.velocity_r / shape.velocity_r[len(shape.height) // 2]
    np.testing.assert_allclose(growth, np.exp(shape.height**2 / 5), rtol=1e-6)
    np.testing.assert_allclose(shape.velocity_phi, -0.25j * shape.velocity_r, rtol=1e-12)
    assert shape.energy.sum() * (shape.height[1] - shape.height[0]) == pytest.approx(1, abs=1e-4)


def test_fractions_match_the_reference(reference):
    found = discwave.fractions("polytropic")
    for row in reference("fractions.csv", disc="polytropic")[:3]:
        assert found[row["mode"]] == pytest.approx(float(row["fraction"]), abs=1e-7)
    assert sum(found.families.values()) == pytest.approx(1, abs=1e-4)
    assert list(found.direction[:2]) == ["outward", "inward"]


def test_convection_is_a_warning():
    with pytest.warns(RuntimeWarning, match="convect"):
        discwave.modes(discwave.Case(gamma=1.2), frequency=2, only="fe")


def test_the_wave_matches_the_reference(reference):
    rows = [row for row in reference("wkb.csv") if float(row["radius"]) >= 1.5]
    wave = discwave.wave(discwave.Case(amplitude=1e-5), radius=numbers(rows, "radius"), theta=[1.5, 1.6])
    np.testing.assert_allclose(wave.wavenumber, numbers(rows, "wavenumber"), rtol=0.01)
    np.testing.assert_allclose(wave.peak_mach, 1e-5 * numbers(rows, "peak_mach_per_amplitude"), rtol=0.01)
    assert wave.velocity_r.shape == (len(rows), 2) and wave.velocity_r.dtype == np.complex128


def test_the_response_matches_the_reference_while_other_threads_run(reference):
    rows = reference("drag_flux.csv", disc="polytropic")
    found = []
    inside = threading.Event()

    def note_entry(frame, event, function):
        if event.startswith("c_") and function.__name__ == "response":
            inside.set() if event == "c_call" else inside.clear()

    def solve():
        sys.setprofile(note_entry)
        found.append(discwave.response("drag-polytropic-radial", radius=numbers(rows, "radius")))

    worker = threading.Thread(target=solve)
    worker.start()
    turns = 0
    while worker.is_alive():
        worker.join(1e-3)
        turns += inside.is_set()
    # If the solver kept the GIL, this thread could run only at the two ends of the call.
    assert turns > 2
    expected = numbers(rows, "flux_per_amplitude_squared")
    np.testing.assert_allclose(found[0].flux / found[0].amplitude**2, expected, atol=1e-3 * expected.max())


def test_everything_public_is_documented_and_its_examples_hold():
    assert all(getattr(discwave, name).__doc__ for name in discwave.__all__)
    for module in (discwave, sys.modules[discwave.Case.__module__]):
        failed, attempted = doctest.testmod(module)
        assert failed == 0 and attempted > 0


def test_the_example_of_the_docs_runs(root):
    example = [sys.executable, root / "docs" / "example.py"]
    printed = subprocess.run(example, capture_output=True, encoding="utf-8", check=True).stdout
    assert "fe takes 98.3%" in printed and "shock by" in printed


def test_the_source_distribution_holds_the_package_and_names_its_version(root, tmp_path):
    def hook(tree, name):
        code = f"import cmake_backend, sys; print(cmake_backend.{name}(sys.argv[1]))"
        finished = subprocess.run([sys.executable, "-B", "-c", code, tmp_path], cwd=tree / "linear/python",
                                  capture_output=True, encoding="utf-8", check=True)
        return tmp_path / finished.stdout.strip()

    shutil.unpack_archive(hook(root, "build_sdist"), tmp_path)
    unpacked = tmp_path / f"discwave-{discwave.__version__}"
    metadata = (hook(unpacked, "prepare_metadata_for_build_wheel") / "METADATA").read_text(encoding="utf-8")
    assert f"Version: {discwave.__version__}\n" in metadata and "Requires-Dist: numpy" in metadata
    assert (unpacked / "linear/python/discwave/_core.pyi").exists() and (unpacked / "data/cases").is_dir()


def test_a_file_of_another_kind_or_case_is_replaced_only_by_force(tmp_path):
    path = tmp_path / "wave.h5"
    discwave.wave(discwave.Case(zones=16), output=path)
    other = discwave.Case(zones=16, gamma=1.6)
    for solve in (discwave.wave, discwave.response):
        with pytest.raises(discwave.InputError, match="force=True"):
            solve(other, output=path)
    discwave.wave(other, output=path, force=True)
    assert discwave.Case(path)["disc.gamma"] == 1.6
    with pytest.raises(discwave.InputError, match="both an input and the output"):
        discwave.wave(path, output=path, force=True)
