#include "air/oscillator.h"

#include <complex>
#include <random>
#include <vector>

#include "air/kernel.h"

namespace lowcrest {
namespace {

constexpr double LOOP_BANDWIDTH_HZ = 20e3;
constexpr double WARMING_S = 120;
constexpr double KEYING_ERROR_HZ = 5e3;

/** The phase is worked out about this often, and joined by straight lines. */
constexpr double KNOT_S = 8e-6;
constexpr int KNOTS = 1 << 17;

/** A second of phase noise with unit power, flat up to the loop's bandwidth. Its ends join. */
const std::vector<float>& phase_noise_table() {
    // Never freed: a radio's thread may still be running while the process exits.
    static const auto* table = [] {
        auto* values = new std::vector<float>(KNOTS);
        std::mt19937_64 random(2);
        std::normal_distribution<float> gaussian;
        for (float& value : *values) value = gaussian(random);
        const double kept = std::exp(-2 * M_PI * LOOP_BANDWIDTH_HZ * KNOT_S);
        // A point between two knots has less power than they have, by this much on average.
        const double fresh = std::sqrt((1 - kept * kept) * 3 / (2 + kept));
        double phase = 0;
        for (int n = KNOTS - 64; n < KNOTS; n++) phase = kept * phase + fresh * (*values)[n];
        for (float& value : *values) value = phase = kept * phase + fresh * value;
        return values;
    }();
    return *table;
}

/** One oscillator's stray phase over a field, which is too short for the drift to bend. */
class StrayPhase {
public:
    StrayPhase(const Oscillator& source, double carrier_hz, Seconds start_s)
        : source_(source),
          noise_(phase_noise_table().data()),
          first_knot_(std::fmod(start_s / KNOT_S + source.noise_offset, Seconds{KNOTS})),
          keyed_for_s_(start_s - source.keyed_s) {
        const double age_s = std::max<Seconds>(0, start_s - source.cold_s);
        const double warmth = -std::expm1(-age_s / WARMING_S);
        const double warm_rad_per_s = 2 * M_PI * 1e-6 * source.drift_ppm * carrier_hz;
        drift_rad_ = std::fmod(warm_rad_per_s * (age_s - WARMING_S * warmth), 2 * M_PI);
        drift_rad_per_s_ = warm_rad_per_s * warmth;
    }

    double rad_after(double time_s) const {
        const double noise = noise_[static_cast<unsigned>(first_knot_ + time_s / KNOT_S) % KNOTS];
        double rad = source_.noise_rad * noise + drift_rad_ + drift_rad_per_s_ * time_s;
        if (const double since_s = std::max(0.0, keyed_for_s_ + time_s);
            since_s < 16 * source_.settling_s) {
            rad -= 2 * M_PI * KEYING_ERROR_HZ * source_.settling_s *
                   std::exp(-since_s / source_.settling_s);
        }
        return rad;
    }

private:
    const Oscillator& source_;
    const float* noise_;
    double first_knot_;
    double keyed_for_s_;
    double drift_rad_;
    double drift_rad_per_s_;
};

LOWCREST_FMA_KERNEL void turn_along(float* __restrict re, float* __restrict im, int count,
                                    std::complex<float> from, std::complex<float> step) {
    for (int n = 0; n < count; n++) {
        const float turn_re = from.real() + n * step.real();
        const float turn_im = from.imag() + n * step.imag();
        const float turned_re = re[n] * turn_re - im[n] * turn_im;
        im[n] = re[n] * turn_im + im[n] * turn_re;
        re[n] = turned_re;
    }
}

}  // namespace

Oscillator Oscillator::of(RadioId radio) {
    phase_noise_table();  // made now, so that no stream waits for it
    return {settings().phase_noise_degrees * M_PI / 180,
            static_cast<int>((settings().seed * 7919 + radio.index() * (KNOTS / 4)) % KNOTS),
            (radio.serial == 1 ? 1 : -1) * settings().drift_ppm,
            now_s(),
            0,
            0};
}

void add_stray_phase(Field& field, const Oscillator& sender, const Oscillator& listener,
                     double carrier_hz, double rate_hz) {
    const StrayPhase sent(sender, carrier_hz, field.start_s);
    const StrayPhase heard(listener, carrier_hz, field.start_s);
    const double sample_s = 1 / rate_hz;
    const auto turn_at = [&](int n) {
        const double time_s = n * sample_s;
        return std::polar(1.0F, static_cast<float>(sent.rad_after(time_s) - heard.rad_after(time_s)));
    };
    const int span = std::max(1, static_cast<int>(std::lround(KNOT_S * rate_hz)));
    std::complex<float> from = turn_at(0);
    for (int n = 0; n < field.count; n += span) {
        const int count = std::min(span, field.count - n);
        const std::complex<float> to = turn_at(n + count);
        turn_along(field.re + n, field.im + n, count, from, (to - from) / static_cast<float>(count));
        from = to;
    }
}

}  // namespace lowcrest
