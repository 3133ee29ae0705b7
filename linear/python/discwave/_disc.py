"""The disc at rest."""

import warnings
from dataclasses import dataclass

from numpy.typing import ArrayLike

from . import _core
from ._arrays import Reals
from ._case import CaseLike
from ._waves import samples


@dataclass(frozen=True, eq=False)
class Disc:
    """Fields on [radius, theta] with GM = 1; `Case.units` converts them.

    `temperature` is p/ρ and `rotation` is Ω. `growth_rate` is that of the Solberg–Høiland criterion, and 0
    where the gas is stable. `aspect_ratio` is H/R against radius.
    """

    radius: Reals
    theta: Reals
    aspect_ratio: Reals
    density: Reals
    temperature: Reals
    rotation: Reals
    epicyclic_squared: Reals
    buoyancy_squared: Reals
    growth_rate: Reals


def disc(case: CaseLike, *, radius: ArrayLike | None = None, theta: ArrayLike | None = None) -> Disc:
    """The equilibrium at spherical radii and colatitudes, by default the case's zones.

    Each unstable region gives a RuntimeWarning.
    """
    values, messages = _core.disc(*samples(case, radius, theta))
    for message in messages:
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    return Disc(**values)
