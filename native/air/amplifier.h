#pragma once

#include <array>
#include <complex>
#include <cstdint>
#include <vector>

namespace lowcrest {

/**
 * A power amplifier with memory, of unit small-signal gain: a short filter, a gain and phase that
 * follow the envelope, and another filter. The envelope includes a slow part, as from a sagging
 * supply. It is none of the models that lowcrest fits. Memory is counted in samples.
 */
class Amplifier {
public:
    Amplifier();

    /**
     * Writes the output over the drive's gain, so that it fits the converter's scale. It may work in place.
     * @param drive_gain the transmitter's amplitude gain above its lowest
     */
    void amplify(const int16_t* iq, int64_t count, double drive_gain, int16_t* out);

private:
    using Sample = std::complex<float>;

    std::vector<Sample> gains_;  // by the square root of the envelope's power
    std::array<Sample, 2> inputs_{};
    std::array<Sample, 3> outputs_{};
    float sag_ = 0;
};

}  // namespace lowcrest
