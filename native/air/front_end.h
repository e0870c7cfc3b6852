#pragma once

#include <complex>
#include <random>

#include "air/path.h"

namespace lowcrest {

/** Everything from a receiver's antenna to its output: high-pass, gain, noise, imbalance, DC, converter. */
class FrontEnd {
public:
    FrontEnd(RadioId radio, int converter_bits);

    /** A stream starts at this time, with junk. */
    void start(Seconds start_s);

    /** Applies the high-pass, which has nothing to do once a field that is not audible follows. */
    void block_dc(Field& field, const Tuning& tuning, bool audible);

    /** Writes I/Q pairs in converter counts. */
    void digitise(Field& field, const Tuning& tuning, int16_t* iq);

private:
    void add_junk(Field& field, double rate_hz, double full_scale) const;
    bool others_send_at(Seconds time_s) const;

    const Settings& settings_;
    const std::vector<float>& noise_;
    float full_scale_counts_;
    std::mt19937_64 random_;
    std::complex<float> blocked_;  // what the high-pass is taking away
    std::complex<double> junk_;    // in full scales, at the stream's start
    Seconds started_s_ = 0;
};

}  // namespace lowcrest
