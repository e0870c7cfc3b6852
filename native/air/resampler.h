#pragma once

#include <vector>

namespace lowcrest {

/** A polyphase low-pass filter that reads a signal between its samples, at any ratio of rates. */
class Resampler {
public:
    /** Output arrays need room for a multiple of this; input arrays this many samples spare. */
    static constexpr int BLOCK_SAMPLES = 64;

    /** The step is in input samples per output sample, the -6 dB cutoff in cycles per input. */
    Resampler(double step, double cutoff_cycles);

    int taps() const { return taps_; }
    /** The taps' centre lies this many samples after the first input that they touch. */
    int lead() const { return taps_ / 2 - 1; }

    /** out[n] = filtered input at lead() + offset + n * step, for an offset from 0 to 1. */
    void run(const float* in_re, const float* in_im, double offset, float* out_re, float* out_im,
             int count) const;

private:
    double step_;
    int taps_;
    int phases_;
    std::vector<float> table_;  // phases_ rows of taps_
};

}  // namespace lowcrest
