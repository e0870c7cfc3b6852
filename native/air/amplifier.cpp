#include "air/amplifier.h"

#include <algorithm>
#include <cmath>

#include "air/emission.h"

namespace lowcrest {
namespace {

/** In converter full scales, at the lowest transmit gain. */
constexpr double SATURATION = 0.85;
constexpr double SMOOTHNESS = 1.1;
constexpr double MOST_PHASE_RAD = 1.45;
constexpr float SAG_SHARE = 0.2F;
constexpr float SAG_PER_SAMPLE = 0.4F;

/** The table spans 0 to 1 in r / (r + 1), for an amplitude r over saturation. */
constexpr int STEPS = 4096;

/** Unlike the standard operator, this makes no checks for infinities. */
std::complex<float> times(std::complex<float> a, std::complex<float> b) {
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

int16_t counts(float value) {
    return static_cast<int16_t>(std::clamp(value + std::copysign(0.5F, value), -32768.F, 32767.F));
}

}  // namespace

Amplifier::Amplifier() : gains_(STEPS + 2) {
    for (int step = 0; step < STEPS; step++) {
        const double power = std::pow(static_cast<double>(step) / (STEPS - step), 2);
        const double gain = std::pow(1 + std::pow(power, SMOOTHNESS), -0.5 / SMOOTHNESS);
        gains_[step] = Sample(std::polar(gain, MOST_PHASE_RAD * power / (1 + power)));
    }
}

void Amplifier::amplify(const int16_t* iq, int64_t count, double drive_gain, int16_t* out) {
    const auto scale = static_cast<float>(std::pow(drive_gain / SATURATION / AIR_FULL_SCALE, 2));
    for (int64_t n = 0; n < count; n++) {
        const Sample x(iq[2 * n], iq[2 * n + 1]);
        const Sample u = x + times({0.12F, 0.06F}, inputs_[0] - x) + 0.04F * (x - inputs_[1]);
        inputs_ = {x, inputs_[0]};

        // The small constant keeps silence from decaying into slow denormal numbers.
        const float power = scale * (u.real() * u.real() + u.imag() * u.imag()) + 1e-20F;
        sag_ += SAG_PER_SAMPLE * (power - sag_);
        const float r = std::sqrt(power + SAG_SHARE * (sag_ - power));
        const float place = STEPS * r / (r + 1);
        const int step = static_cast<int>(place);
        const Sample v = times(u, gains_[step] + (place - step) * (gains_[step + 1] - gains_[step]));

        const Sample y = v + times({0.08F, -0.07F}, outputs_[0] - v) + 0.03F * (outputs_[2] - v);
        outputs_ = {v, outputs_[0], outputs_[1]};
        out[2 * n] = counts(y.real());
        out[2 * n + 1] = counts(y.imag());
    }
}

}  // namespace lowcrest
