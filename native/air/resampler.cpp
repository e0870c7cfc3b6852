#include "air/resampler.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "air/kernel.h"

namespace lowcrest {
namespace {

// A Kaiser window over 32 samples of the lower rate: 60 dB down across 0.11 of that rate.
constexpr int SPAN_SAMPLES = 32;
constexpr double KAISER_BETA = 5.65;
constexpr int MOST_PHASES = 512;
/** Up to this drift per sample, one delay serves a whole block with an error under -50 dB. */
constexpr double STEADY_DRIFT = 1e-4;
constexpr int FRACTION_BITS = 32;

constexpr int LANES = 8;
typedef float Lanes __attribute__((vector_size(LANES * sizeof(float)), aligned(4), may_alias));

const Lanes& lanes_at(const float* samples) { return *reinterpret_cast<const Lanes*>(samples); }

float total(const Lanes& x) {
    return ((x[0] + x[4]) + (x[2] + x[6])) + ((x[1] + x[5]) + (x[3] + x[7]));
}

double bessel_i0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; k < 16; k++) {
        term *= x * x / (4 * k * k);
        sum += term;
    }
    return sum;
}

/**
 * One block of consecutive outputs, which all use the same SPAN_SAMPLES taps. Taps that lie
 * LANES apart are taken together, because they read the same vectors.
 */
LOWCREST_FMA_KERNEL void filter_block(const float* in, const float* row, float* out) {
    constexpr int GROUPS = Resampler::BLOCK_SAMPLES / LANES;
    Lanes sums[GROUPS];
#pragma GCC unroll 8
    for (int group = 0; group < GROUPS; group++) sums[group] = Lanes{};
#pragma GCC unroll 1
    for (int lane = 0; lane < LANES; lane++) {
        for (int tap = 0; tap < SPAN_SAMPLES; tap += LANES) {
            for (int group = 0; group < GROUPS; group++) {
                sums[group] += row[lane + tap] * lanes_at(in + lane + tap + group * LANES);
            }
        }
    }
#pragma GCC unroll 8
    for (int group = 0; group < GROUPS; group++) {
        *reinterpret_cast<Lanes*>(out + group * LANES) = sums[group];
    }
}

/** Picks the taps afresh for each output. Position and step are in fixed point. */
LOWCREST_FMA_KERNEL void filter_each(const float* in_re, const float* in_im, const float* table,
                                     int taps, int phases, uint64_t position, uint64_t step,
                                     float* out_re, float* out_im, int count) {
    for (int n = 0; n < count; n++, position += step) {
        const uint64_t first = position >> FRACTION_BITS;
        const uint64_t fraction = static_cast<uint32_t>(position);
        const float* row = table + (fraction * phases >> FRACTION_BITS) * taps;
        Lanes re = {};
        Lanes im = {};
        for (int tap = 0; tap < taps; tap += LANES) {
            re += lanes_at(row + tap) * lanes_at(in_re + first + tap);
            im += lanes_at(row + tap) * lanes_at(in_im + first + tap);
        }
        out_re[n] = total(re);
        out_im[n] = total(im);
    }
}

uint64_t fixed_point(double samples) { return std::llround(std::ldexp(samples, FRACTION_BITS)); }

}  // namespace

Resampler::Resampler(double step, double cutoff_cycles) : step_(step) {
    const double decimation = std::max(1.0, step);
    taps_ = LANES * static_cast<int>(std::lround(SPAN_SAMPLES * decimation / LANES));
    phases_ = static_cast<int>(std::ceil(MOST_PHASES / decimation));
    table_.reserve(static_cast<size_t>(taps_) * phases_);
    const double window_peak = bessel_i0(KAISER_BETA);
    for (int phase = 0; phase < phases_; phase++) {
        for (int tap = 0; tap < taps_; tap++) {
            // Each row stands for the middle of its interval, so the distance is never zero.
            const double distance = tap - lead() - (phase + 0.5) / phases_;
            const double edge = 2 * distance / taps_;
            const double window = bessel_i0(KAISER_BETA * std::sqrt(1 - edge * edge)) / window_peak;
            const double sinc = std::sin(2 * M_PI * cutoff_cycles * distance) / (M_PI * distance);
            table_.push_back(static_cast<float>(window * sinc));
        }
    }
}

void Resampler::run(const float* in_re, const float* in_im, double offset, float* out_re,
                    float* out_im, int count) const {
    if (std::abs(step_ - 1) > STEADY_DRIFT) {
        filter_each(in_re, in_im, table_.data(), taps_, phases_, fixed_point(offset),
                    fixed_point(step_), out_re, out_im, count);
        return;
    }
    const double half_drift = (step_ - 1) * BLOCK_SAMPLES / 2;
    for (int n = 0; n < count; n += BLOCK_SAMPLES) {
        const double position = std::max(0.0, offset + n * step_ + half_drift);
        const int first = static_cast<int>(position);
        const int phase = static_cast<int>((position - first) * phases_);
        filter_block(in_re + first, &table_[phase * taps_], out_re + n);
        filter_block(in_im + first, &table_[phase * taps_], out_im + n);
    }
}

}  // namespace lowcrest
