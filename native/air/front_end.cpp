#include "air/front_end.h"

#include "air/kernel.h"

namespace lowcrest {
namespace {

// The level plan: the reference signal, sent at the lowest gain and received at the middle one.
constexpr double REFERENCE_SENT_DBFS = -12;
constexpr double REFERENCE_HEARD_DBFS = -20;
constexpr double REFERENCE_BANDWIDTH_HZ = 2e6;

constexpr double CONVERTER_NOISE_COUNTS = 0.2;  // rms on each rail, before rounding
constexpr float DC_I = 0.010f;
constexpr float DC_Q = -0.006f;
// Q is 0.1 dB strong and 0.5 degrees askew, which leaves an image at -43 dB.
constexpr float Q_FROM_Q = 1.01154f;
constexpr float Q_FROM_I = 0.00883f;

constexpr int NOISE_OFFSETS = 1 << 16;
constexpr int NOISE_RUN_SAMPLES = 256;

/** Unit Gaussians. The seed chooses the offsets into it, so one table serves every radio. */
const std::vector<float>& noise_table() {
    // Never freed: a radio's thread may still be running while the process exits.
    static const auto* table = [] {
        auto* values = new std::vector<float>(NOISE_OFFSETS + NOISE_RUN_SAMPLES);
        std::mt19937_64 random(1);
        std::normal_distribution<float> gaussian;
        for (float& value : *values) value = gaussian(random);
        return values;
    }();
    return *table;
}

struct Levels {
    float signal_counts;
    float noise_counts;  // for each of the two table reads on a rail
    float full_scale_counts;
};

inline int16_t convert(float counts, float full_scale_counts) {
    // Made positive first, so that truncation rounds to nearest.
    const float raised = counts + (full_scale_counts + 0.5f);
    const float top = 2 * full_scale_counts - 1;
    const float floored = raised > 0 ? raised : 0;
    const auto level = static_cast<int>(floored < top ? floored : top);
    return static_cast<int16_t>(level - static_cast<int>(full_scale_counts));
}

/**
 * Each rail's noise is the difference of two runs of the table. A single run would now and then
 * repeat at just the lag that a preamble detector looks at.
 */
LOWCREST_KERNEL void digitise_run(const float* re, const float* im, int count, const float* noise,
                                  uint64_t offsets, Levels levels, int16_t* __restrict iq) {
    const float* runs[4];
    for (int run = 0; run < 4; run++) runs[run] = noise + (offsets >> 16 * run) % NOISE_OFFSETS;
    const float scale = levels.full_scale_counts;
    for (int n = 0; n < count; n++) {
        const float i =
            re[n] * levels.signal_counts + (runs[0][n] - runs[1][n]) * levels.noise_counts;
        const float q =
            im[n] * levels.signal_counts + (runs[2][n] - runs[3][n]) * levels.noise_counts;
        iq[2 * n] = convert(i + DC_I * scale, scale);
        iq[2 * n + 1] = convert(q * Q_FROM_Q + i * Q_FROM_I + DC_Q * scale, scale);
    }
}

}  // namespace

FrontEnd::FrontEnd(RadioId radio, int converter_bits)
    : noise_(noise_table()),
      full_scale_counts_(static_cast<float>(1 << (converter_bits - 1))),
      random_(settings().seed * RadioId::COUNT + radio.index()) {}

void FrontEnd::digitise(const Field& field, const Tuning& tuning, int16_t* iq) {
    const double gain_counts =
        full_scale_counts_ *
        amplitude_of(REFERENCE_HEARD_DBFS - REFERENCE_SENT_DBFS + tuning.gain_db);
    const double antenna_rail_counts = gain_counts *
                                       amplitude_of(REFERENCE_SENT_DBFS - settings().snr_db) *
                                       std::sqrt(tuning.rate_hz / REFERENCE_BANDWIDTH_HZ / 2);
    const double rail_counts = std::hypot(antenna_rail_counts, CONVERTER_NOISE_COUNTS);
    const Levels levels{static_cast<float>(gain_counts),
                        static_cast<float>(rail_counts * M_SQRT1_2), full_scale_counts_};
    for (int n = 0; n < field.count; n += NOISE_RUN_SAMPLES) {
        digitise_run(field.re + n, field.im + n, std::min(NOISE_RUN_SAMPLES, field.count - n),
                     noise_.data(), random_(), levels, iq + 2 * n);
    }
}

}  // namespace lowcrest
