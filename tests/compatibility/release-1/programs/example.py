"""How the f mode of a polytropic disc climbs to the surface, and where it shocks."""

import numpy as np

import discwave

disc = discwave.Case("polytropic", aspect_ratio=0.05, mach=0.01)
print(f"fe takes {discwave.fractions(disc)['fe']:.1%} of the flux")

for frequency in (1.2, 2.0, 3.0):
    shape = discwave.eigenfunction(disc, "fe", frequency=frequency)
    peak = abs(shape.height[np.argmax(shape.energy)])
    print(f"ω/Ω = {frequency}: kH = {shape.mode.wavenumber:.3f}, energy peaks at z/H = {peak:.2f}")

wave = discwave.wave(disc, theta=np.pi / 2)
print(f"shock by {wave.shock_cause} at r = {wave.shock_radius:.2f}")
