#pragma once

namespace lowcrest {

/** Shifts split I/Q samples in frequency. */
class Mixer {
public:
    explicit Mixer(double cycles_per_sample);

    /** x[n] *= amplitude * exp(2 pi j (phase_cycles + n * cycles_per_sample)) */
    void mix(float* re, float* im, int count, long double phase_cycles, double amplitude) const;

private:
    static constexpr int TABLE_SAMPLES = 512;

    double cycles_per_sample_;
    float cos_[TABLE_SAMPLES];
    float sin_[TABLE_SAMPLES];
};

}  // namespace lowcrest
