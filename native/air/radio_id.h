#pragma once

#include <string>

#include "air/settings.h"

namespace lowcrest {

enum class Family { hackrf, soapy };

/** One of the four radios on the air. */
struct RadioId {
    static constexpr int COUNT = 4;

    Family family;
    int serial;  // 1 or 2

    static RadioId at(int index) {
        return {index < 2 ? Family::hackrf : Family::soapy, index % 2 + 1};
    }
    int index() const { return (family == Family::hackrf ? 0 : 2) + serial - 1; }
    std::string name() const {
        return (family == Family::hackrf ? "hackrf" : "soapy") + std::to_string(serial);
    }

    /** True frequency over nominal. One crystal drives both the carrier and the sample clock. */
    double crystal_ratio() const {
        return 1 + (serial == 1 ? 1e-6 : -1e-6) * settings().crystal_ppm;
    }
};

}  // namespace lowcrest
