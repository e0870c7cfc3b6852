#pragma once

#include <complex>
#include <cstdint>

#include "air/radio_id.h"

namespace lowcrest {

/** A transmitter's IQ modulator, which adds a mirror image and a leak: y = x + image x* + leak. */
class Modulator {
public:
    explicit Modulator(RadioId radio);

    void modulate(const int16_t* iq, int64_t count, int16_t* out) const;

private:
    std::complex<float> image_;
    std::complex<float> leak_counts_;
};

}  // namespace lowcrest
