"""The XDMF file of a run's snapshots, as VTK's reader, which ParaView uses, sees it."""

import math

import h5py
import numpy
import pytest


def test_vtk_opens_the_snapshots_in_true_geometry(program):
    xdmf = pytest.importorskip("vtkmodules.vtkIOXdmf2")
    from vtkmodules.util.numpy_support import vtk_to_numpy

    settings = ["grid.zones=[24,9]", "forcing.amplitude=1e-4", "forcing.kind=corrugation",
                "forcing.ramp_periods=0", "time.settle_periods=0", "time.average_periods=1"]
    sets = [word for setting in settings for word in ("--set", setting)]
    program.json("run", "isothermal", *sets, "--snapshots", 0.25, "-o", "a & b.h5")
    folder = program.folder / "a & b-snapshots"

    reader = xdmf.vtkXdmfReader()
    reader.SetFileName(str(folder / "snapshots.xdmf"))
    reader.UpdateInformation()
    times = reader.GetOutputInformation(0).Get(reader.GetExecutive().TIME_STEPS())
    assert times == pytest.approx([index * math.pi / 2 for index in range(5)])

    reader.UpdateTimeStep(times[2])
    grid = reader.GetOutputDataObject(0)
    corners = vtk_to_numpy(grid.GetPoints().GetData()).reshape(25, 10, 3)
    radius = numpy.linalg.norm(corners, axis=2)
    assert radius[:, 3] == pytest.approx(numpy.geomspace(0.35, 13, 25), rel=1e-6)
    latitude = numpy.arctan2(corners[7, :, 1], corners[7, :, 0])
    assert latitude == pytest.approx(numpy.linspace(0.8, -0.8, 10), abs=1e-6)

    shown = vtk_to_numpy(grid.GetCellData().GetArray("velocity_theta")).reshape(24, 9)
    with h5py.File(folder / "snapshot-00000064.h5") as snapshot:
        assert numpy.abs(shown).max() > 0
        assert numpy.array_equal(shown, snapshot["velocity_theta"])
