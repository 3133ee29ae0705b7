// The companion's wake: its orders added up in real space, with the companion at φ = 0.
//
// Orders that were not solved are interpolated in m. The phase of a tightly wound wave goes as m ∫|Ω − Ω_p|
// dR/c, so that phase is first taken out. Far from the orbit the high orders have been absorbed, and the wake
// is blurred.
#pragma once

#include "linear/torque/torque.hpp"

namespace discwave {

/// Indexed (`Torque::radius`, φ or latitude).
struct WakeFields {
  Field density;  ///< ρ′/ρ
  Field velocity_r;
  Field velocity_theta;
  Field velocity_phi;
};

/// On the surface z = `height` · H above the mid-plane, or on the wall where that is lower.
[[nodiscard]] WakeFields wake_at_height(const Torque& torque, double height,
                                        const std::vector<double>& azimuths);

/// At each of `Torque::latitude`, in the vertical plane at one φ.
[[nodiscard]] WakeFields wake_at_azimuth(const Torque& torque, double azimuth);

}  // namespace discwave
