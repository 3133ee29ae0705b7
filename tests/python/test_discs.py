"""Users' own discs, from Python and through every command."""

import json
import os
import pickle
import subprocess

import h5py
import numpy as np
import pytest

import discwave

RADIUS = np.geomspace(10, 120, 40)
SLOPE = np.linspace(0, 0.6, 30)
TEMPERATURE = 30 * (RADIUS[:, None] / 30) ** -0.5 * (2 - np.exp(-(SLOPE / 0.2) ** 2))
SETTINGS = dict(reference_radius=30, grid={"radius": [0.6, 3], "scale_heights": 4, "zones": [60, 21]},
                amplitude=1e-5, drag=0.1, settle_periods=8, average_periods=2)


def own_case():
    table = discwave.Table(radius=RADIUS, z_over_r=SLOPE, temperature=TEMPERATURE)
    return discwave.Case(table=table, **SETTINGS)


def test_an_array_of_temperatures_becomes_a_disc_in_physical_units():
    case = own_case()
    disc = discwave.disc(case, radius=[1, 2], theta=np.pi / 2)
    assert disc.temperature[:, 0] * case.units.kelvin == pytest.approx([30, 30 / 2**0.5], rel=1e-4)
    assert case.units.metres_per_second == pytest.approx(29784.7 / 30**0.5, rel=1e-4)
    assert "H/R" in case.table_note
    assert pickle.loads(pickle.dumps(case)) == case
    assert case.replace(gamma=1.4)["disc.aspect_ratio"] == case["disc.aspect_ratio"]
    inner, outer = (discwave.modes(case, frequency=2, only="fe", radius=at)["fe"] for at in (0.7, 2.5))
    assert abs(inner.wavenumber - outer.wavenumber) > 1e-3
    assert discwave.fractions(case, radius=2).resonance_radius == pytest.approx(2)
    with pytest.raises(discwave.InputError, match="outside"):
        discwave.modes(case, frequency=2, radius=3.5)


def test_arrays_that_do_not_fit_are_refused():
    with pytest.raises(discwave.InputError, match="z/R"):
        discwave.Case(table=discwave.Table(radius=RADIUS, z_over_r=SLOPE[1:], temperature=TEMPERATURE))
    with pytest.raises(discwave.InputError, match="one of"):
        discwave.Case(table=discwave.Table(radius=RADIUS, temperature=TEMPERATURE))


def test_cooling_attenuates_the_isothermal_sound_wave_as_in_the_closed_form():
    mode = discwave.modes(discwave.Case("isothermal", gamma=1.4, cooling_time=0.5), frequency=2)["fe"]
    expected = np.sqrt(3 * (1 - 1j) / (1 - 1.4j))
    assert complex(mode.wavenumber, mode.attenuation) == pytest.approx(expected, rel=1e-9)


def test_a_tabulated_disc_that_cools_goes_through_every_command(tmp_path):
    (tmp_path / "own.toml").write_text(own_case().replace(cooling_time=2).to_toml(), encoding="utf-8")

    def command(*words):
        done = subprocess.run([os.environ["DISCWAVE_PROGRAM"], *words, "--json"], cwd=tmp_path,
                              capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    assert command("disc", "own.toml", "-o", "disc.png")["unstable_regions"] == []
    assert (tmp_path / "disc.png").read_bytes().startswith(b"\x89PNG")
    command("export", "own.toml", "-o", "start.h5")
    with h5py.File(tmp_path / "disc.h5") as disc, h5py.File(tmp_path / "start.h5") as start:
        assert disc["density"][:] == pytest.approx(start["density"][:], rel=1e-9)
        assert start.attrs["cooling_time"] == 2
    assert command("modes", "own.toml", "--frequency", "2", "--radius", "2")["modes"][0]["attenuation"] > 0
    assert command("wave", "own.toml")["physical_units"]["au"] == 30
    command("run", "own.toml", "--snapshots", "0.0625", "-o", "run.h5")
    command("import", *map(str, sorted((tmp_path / "run-snapshots").glob("*.h5"))), "--case", "own.toml",
            "-o", "import.h5")
    with h5py.File(tmp_path / "run.h5") as run, h5py.File(tmp_path / "import.h5") as imported:
        flux = run["profiles/flux"][:]
        assert imported["profiles/flux"][:] == pytest.approx(flux, abs=0.02 * flux.max())
    assert command("converge", "own.toml", "--zones", "30,45,60")["zones"] == [30, 45, 60]
