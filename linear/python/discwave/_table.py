"""A disc as arrays of temperature against radius and height."""

import os
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _core


@dataclass(frozen=True, eq=False, kw_only=True)
class Table:
    """T(R, z) in kelvin, for `Case(table=Table(...), reference_radius=...)`.

    `temperature` is indexed [radius, height], and `radius` is in au. Give one of `z` in au or `z_over_r`, at
    cylindrical radii, or the colatitude `theta` in radians, at spherical ones. It may be one axis, or an
    array like `temperature`. `density`, in any unit, is that of the mid-plane at each radius, or an array
    like `temperature`.
    """

    radius: ArrayLike
    temperature: ArrayLike
    z: ArrayLike | None = None
    z_over_r: ArrayLike | None = None
    theta: ArrayLike | None = None
    density: ArrayLike | None = None

    def write(self, path: str | os.PathLike[str]) -> None:
        """Writes the table as a CSV file that the `discwave` program reads."""
        heights = {"z [au]": self.z, "z/R": self.z_over_r, "theta [rad]": self.theta}
        if sum(values is not None for values in heights.values()) != 1:
            raise _core.InputError("Table: give one of z, z_over_r and theta")
        given = {"R [au]": self.radius, **heights, "T [K]": self.temperature, "rho": self.density}
        columns = {}
        for name, values in given.items():
            if values is None:
                continue
            try:
                array = np.asarray(values, dtype=np.float64)
                by_radius = array.ndim == 1 and name in ("R [au]", "rho")
                shape = np.shape(self.temperature)
                columns[name] = np.broadcast_to(array[:, None] if by_radius else array, shape)
            except (TypeError, ValueError):
                raise _core.InputError(
                    f"Table: {name} must be numbers that fit the temperature's [radius, height]") from None
            if len(shape) != 2 or not np.isfinite(array).all():
                raise _core.InputError(f"Table: {name} must be finite, on two axes [radius, height]")
        rows = np.column_stack([values.ravel() for values in columns.values()])
        np.savetxt(path, rows, fmt="%.17g", delimiter=",", header=",".join(columns), comments="")
