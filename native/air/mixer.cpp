#include "air/mixer.h"

#include <algorithm>
#include <cmath>
#include <complex>

#include "air/kernel.h"

namespace lowcrest {
namespace {

LOWCREST_FMA_KERNEL void rotate(float* __restrict re, float* __restrict im, int count,
                                const float* cosines, const float* sines, float start_re,
                                float start_im) {
    for (int n = 0; n < count; n++) {
        const float turn_re = cosines[n] * start_re - sines[n] * start_im;
        const float turn_im = cosines[n] * start_im + sines[n] * start_re;
        const float turned_re = re[n] * turn_re - im[n] * turn_im;
        im[n] = re[n] * turn_im + im[n] * turn_re;
        re[n] = turned_re;
    }
}

}  // namespace

Mixer::Mixer(double cycles_per_sample) : cycles_per_sample_(cycles_per_sample) {
    for (int n = 0; n < TABLE_SAMPLES; n++) {
        cos_[n] = static_cast<float>(std::cos(2 * M_PI * cycles_per_sample * n));
        sin_[n] = static_cast<float>(std::sin(2 * M_PI * cycles_per_sample * n));
    }
}

void Mixer::mix(float* re, float* im, int count, long double phase_cycles, double amplitude) const {
    const auto start_cycles = static_cast<double>(phase_cycles - std::floor(phase_cycles));
    for (int n = 0; n < count; n += TABLE_SAMPLES) {
        const std::complex<float> start(
            std::polar(amplitude, 2 * M_PI * (start_cycles + cycles_per_sample_ * n)));
        rotate(re + n, im + n, std::min(TABLE_SAMPLES, count - n), cos_, sin_, start.real(),
               start.imag());
    }
}

}  // namespace lowcrest
