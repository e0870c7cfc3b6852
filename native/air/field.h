#pragma once

#include "air/clock.h"

namespace lowcrest {

/** Consecutive samples of the field at a receiver's antenna. */
struct Field {
    static constexpr int MOST_SAMPLES = 2048;

    Seconds start_s;
    int count;
    float re[MOST_SAMPLES];
    float im[MOST_SAMPLES];
};

}  // namespace lowcrest
