#pragma once

#include <random>

#include "air/path.h"

namespace lowcrest {

/** Everything from a receiver's antenna to its output: gain, noise, imbalance, DC, converter. */
class FrontEnd {
public:
    FrontEnd(RadioId radio, int converter_bits);

    /** Writes I/Q pairs in converter counts. */
    void digitise(const Field& field, const Tuning& tuning, int16_t* iq);

private:
    const std::vector<float>& noise_;
    float full_scale_counts_;
    std::mt19937_64 random_;
};

}  // namespace lowcrest
