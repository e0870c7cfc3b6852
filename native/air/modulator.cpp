#include "air/modulator.h"

#include "air/emission.h"
#include "air/kernel.h"

namespace lowcrest {
namespace {

inline int16_t air_counts(float value) {
    // Made positive first, so that truncation rounds to nearest.
    const float raised = value + (AIR_FULL_SCALE + 0.5F);
    const float floored = raised > 0 ? raised : 0;
    return static_cast<int16_t>(static_cast<int>(floored < 65535 ? floored : 65535) - 32768);
}

LOWCREST_KERNEL void skew(const int16_t* iq, int64_t count, std::complex<float> image,
                          std::complex<float> leak, int16_t* __restrict out) {
    for (int64_t n = 0; n < count; n++) {
        const float i = iq[2 * n];
        const float q = iq[2 * n + 1];
        out[2 * n] = air_counts((1 + image.real()) * i + image.imag() * q + leak.real());
        out[2 * n + 1] = air_counts((1 - image.real()) * q + image.imag() * i + leak.imag());
    }
}

}  // namespace

// Each radio has phases of its own.
Modulator::Modulator(RadioId radio)
    : image_(std::polar(amplitude_of(settings().image_db), 0.9 + 1.7 * radio.index())),
      leak_counts_(std::polar(AIR_FULL_SCALE * amplitude_of(REFERENCE_SENT_DBFS + settings().leak_dbc),
                              2.2 + 1.3 * radio.index())) {}

void Modulator::modulate(const int16_t* iq, int64_t count, int16_t* out) const {
    skew(iq, count, image_, leak_counts_, out);
}

}  // namespace lowcrest
