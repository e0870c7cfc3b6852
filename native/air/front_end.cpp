#include "air/front_end.h"

#include "air/kernel.h"

namespace lowcrest {
namespace {

// The level plan: the reference signal, sent at the lowest gain and received at the middle one.
constexpr double REFERENCE_HEARD_DBFS = -20;
constexpr double REFERENCE_BANDWIDTH_HZ = 2e6;

constexpr double CONVERTER_NOISE_COUNTS = 0.2;  // rms on each rail, before rounding
constexpr float DC_I = 0.010f;
constexpr float DC_Q = -0.006f;
// Q is 0.1 dB strong and 0.5 degrees askew, which leaves an image at -43 dB.
constexpr float Q_FROM_Q = 1.01154f;
constexpr float Q_FROM_I = 0.00883f;

/** The junk is a swing of the DC that starts at this many full scales, and dies away by 66 dB. */
constexpr double JUNK_FULL_SCALES = 2;
constexpr double JUNK_TIME_CONSTANTS = 7.6;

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

/** One pole: subtracts a running mean, into which each sample goes with this weight. */
LOWCREST_FMA_KERNEL std::complex<float> high_pass(float* __restrict re, float* __restrict im,
                                                  int count, float weight,
                                                  std::complex<float> mean) {
    const float kept = 1 - weight;
    const float gain = 1 - weight / 2;
    float mean_re = mean.real();
    float mean_im = mean.imag();
    for (int n = 0; n < count; n++) {
        // The small constant keeps silence from decaying into slow denormal numbers.
        const float fresh_re = weight * re[n] + 1e-20F;
        const float fresh_im = weight * im[n] + 1e-20F;
        re[n] = gain * (re[n] - mean_re);
        im[n] = gain * (im[n] - mean_im);
        mean_re = kept * mean_re + fresh_re;
        mean_im = kept * mean_im + fresh_im;
    }
    return {mean_re, mean_im};
}

}  // namespace

FrontEnd::FrontEnd(RadioId radio, int converter_bits)
    : settings_(settings()),
      noise_(noise_table()),
      full_scale_counts_(static_cast<float>(1 << (converter_bits - 1))),
      random_(settings().seed * RadioId::COUNT + radio.index()) {}

void FrontEnd::start(Seconds start_s) {
    started_s_ = start_s;
    blocked_ = 0;
    junk_ = std::polar(JUNK_FULL_SCALES, std::uniform_real_distribution<>(0, 2 * M_PI)(random_));
}

void FrontEnd::block_dc(Field& field, const Tuning& tuning, bool audible) {
    if (settings_.high_pass_hz == 0 || (!audible && std::norm(blocked_) < 1e-16F)) return;
    const double weight = -std::expm1(-2 * M_PI * settings_.high_pass_hz / tuning.rate_hz);
    blocked_ = high_pass(field.re, field.im, field.count, static_cast<float>(weight), blocked_);
}

void FrontEnd::digitise(Field& field, const Tuning& tuning, int16_t* iq) {
    const double gain = amplitude_of(REFERENCE_HEARD_DBFS - REFERENCE_SENT_DBFS + tuning.gain_db);
    add_junk(field, tuning.rate_hz, 1 / gain);

    // Noise with this rms on each rail is as strong as the reference signal in its bandwidth.
    const double gain_counts = full_scale_counts_ * gain;
    const double reference_counts = gain_counts * amplitude_of(REFERENCE_SENT_DBFS) *
                                    std::sqrt(tuning.rate_hz / REFERENCE_BANDWIDTH_HZ / 2);
    const double quiet_counts =
        std::hypot(reference_counts * amplitude_of(-settings_.snr_db), CONVERTER_NOISE_COUNTS);
    const double busy_counts =
        std::hypot(quiet_counts, reference_counts * amplitude_of(settings_.others.level_db));
    for (int n = 0; n < field.count; n += NOISE_RUN_SAMPLES) {
        const double rail_counts =
            others_send_at(field.start_s + n / tuning.rate_hz) ? busy_counts : quiet_counts;
        const Levels levels{static_cast<float>(gain_counts),
                            static_cast<float>(rail_counts * M_SQRT1_2), full_scale_counts_};
        digitise_run(field.re + n, field.im + n, std::min(NOISE_RUN_SAMPLES, field.count - n),
                     noise_.data(), random_(), levels, iq + 2 * n);
    }
}

/** The junk arises after the gain, so it is given the field that would fill the converter. */
void FrontEnd::add_junk(Field& field, double rate_hz, double full_scale) const {
    const auto since_s = static_cast<double>(field.start_s - started_s_);
    if (settings_.junk_s == 0 || since_s >= settings_.junk_s) return;
    const double decay_per_s = JUNK_TIME_CONSTANTS / settings_.junk_s;
    const double kept = std::exp(-decay_per_s / rate_hz);
    std::complex<double> swing = junk_ * full_scale * std::exp(-decay_per_s * since_s);
    const double count = std::min<double>(field.count, (settings_.junk_s - since_s) * rate_hz);
    for (int n = 0; n < count; n++, swing *= kept) {
        field.re[n] += static_cast<float>(swing.real());
        field.im[n] += static_cast<float>(swing.imag());
    }
}

/** Time is cut into slots, and a hash (SplitMix64) picks the busy ones, alike for every radio. */
bool FrontEnd::others_send_at(Seconds time_s) const {
    if (settings_.others.share == 0) return false;
    const auto slot = static_cast<uint64_t>(time_s / settings_.others.burst_s);
    uint64_t hash = (slot + (settings_.seed << 40)) * 0x9e3779b97f4a7c15;
    hash = (hash ^ hash >> 30) * 0xbf58476d1ce4e5b9;
    hash = (hash ^ hash >> 27) * 0x94d049bb133111eb;
    return static_cast<double>(hash >> 11) * 0x1p-53 < settings_.others.share;
}

}  // namespace lowcrest
