"""Every kind of file opens with named coordinates, and holds what docs/formats.md says."""

import re

import h5py
import pytest
import xarray

SMALL = ["--set", "grid.zones=[32,11]", "--set", "time.settle_periods=1", "--set", "time.average_periods=2"]
CASE = ["drag-polytropic-radial", *SMALL, "--set", "forcing.ramp_periods=1"]
FILES = ["run.h5", "import.h5", "wave.h5", "response.h5", "export.h5", "modes.h5",
         "run-snapshots/snapshot-00000000.h5", "run-snapshots/mesh.h5"]


@pytest.fixture(scope="module")
def folder(new_program):
    program = new_program()
    program.json("run", *CASE, "--snapshots", 1 / 8, "--threads", 1, "-o", "run.h5")
    snapshots = (program.folder / "run-snapshots").glob("*.h5")
    program.json("import", *snapshots, "--case", *CASE, "-o", "import.h5")
    for command in ("wave", "response", "export"):
        program.json(command, *CASE, "-o", f"{command}.h5")
    program.json("modes", "polytropic", "--frequency", 2, "--only", "fe", "-o", "modes.h5")
    return program.folder


def is_scale(dataset):
    return h5py.h5ds.is_scale(dataset.id)


def datasets(file):
    found = []
    file.visititems(lambda _, item: found.append(item) if isinstance(item, h5py.Dataset) else None)
    assert found
    return found


@pytest.mark.parametrize("name", FILES)
def test_h5py_finds_a_description_and_a_named_scale_for_every_dimension(folder, name):
    with h5py.File(folder / name) as file:
        for dataset in datasets(file):
            assert dataset.attrs["description"]
            for length, dimension in zip(dataset.shape, dataset.dims):
                assert is_scale(dataset) or (dimension.label and dimension[0].shape == (length,))


@pytest.mark.parametrize("name", FILES)
def test_xarray_opens_every_group_with_its_coordinates(folder, name):
    with h5py.File(folder / name) as file:
        groups = {dataset.parent.name for dataset in datasets(file) if not is_scale(dataset)}
    for group in groups:
        with xarray.open_dataset(folder / name, group=group, engine="h5netcdf") as opened:
            assert opened.data_vars and set(opened.dims) <= set(opened.coords), group
            assert "radius" in opened.dims or group not in ("/profiles", "/mean", "/state")


@pytest.mark.parametrize("name", FILES)
def test_the_reference_names_every_dataset_and_root_attribute(folder, root, name):
    documented = set(re.findall(r"\w+", " ".join(
        re.findall(r"`[^`\n]+`", (root / "docs" / "formats.md").read_text(encoding="utf-8")))))
    with h5py.File(folder / name) as file:
        used = {part for dataset in datasets(file) for part in dataset.name.split("/")[1:]} | set(file.attrs)
    assert {word for word in used - documented if not re.fullmatch(r"(f|[prg]\d+)[eo]|\d+", word)} == set()
