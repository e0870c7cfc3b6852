#pragma once

#include <algorithm>
#include <cmath>

namespace lowcrest {

/** The level plan's signal, as it is sent. */
constexpr double REFERENCE_SENT_DBFS = -12;

inline double amplitude_of(double gain_db) { return std::pow(10.0, gain_db / 20); }

/** One direction of a radio, as the air sees it. */
struct Tuning {
    double carrier_hz;
    double rate_hz;
    double filter_hz;
    /** Transmit: above the lowest gain. Receive: above the middle gain. */
    double gain_db;

    /** The true values, for a radio whose crystal runs at this ratio to its nominal frequency. */
    Tuning with_crystal(double ratio) const {
        return {carrier_hz * ratio, rate_hz * ratio, filter_hz, gain_db};
    }

    /** The -6 dB edge of the band, kept inside Nyquist by the resampler's transition width. */
    double edge_hz() const { return std::min(filter_hz / 2, 0.45 * rate_hz); }
};

}  // namespace lowcrest
