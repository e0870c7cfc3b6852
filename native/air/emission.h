#pragma once

#include <atomic>
#include <cstdint>

#include "air/clock.h"
#include "air/oscillator.h"
#include "air/tuning.h"

namespace lowcrest {

/** Samples travel as 16-bit pairs, I then Q, with this value for full scale. */
constexpr float AIR_FULL_SCALE = 32768;

/** Consecutive samples sent with one tuning. Once published, only the end changes. */
struct Stretch {
    Tuning tuning;
    Oscillator oscillator;
    Seconds start_s;
    int64_t first;
    std::atomic<int64_t> end;

    Seconds time_of(int64_t index) const {
        return start_s + static_cast<Seconds>(index - first) / tuning.rate_hz;
    }
    long double position_at(Seconds time_s) const {
        return first + (time_s - start_s) * tuning.rate_hz;
    }
};

/**
 * What one radio has sent and is about to send, in shared memory. It has one writer and no lock,
 * so a stalled or killed process never holds up another. Indices only grow; both rings wrap.
 */
struct Emission {
    static constexpr int64_t STRETCHES = 1024;
    /** Spans a transmit queue plus the slowest receiver's queue, at 20 MS/s. */
    static constexpr int64_t SAMPLES = 1 << 23;
    /** Readers stay this far from the samples that the writer may be replacing. */
    static constexpr int64_t GUARD_SAMPLES = 1 << 18;

    std::atomic<int64_t> stretch_count;
    std::atomic<int64_t> written;
    Stretch stretches[STRETCHES];
    int16_t iq[2 * SAMPLES];
};

static_assert(std::atomic<int64_t>::is_always_lock_free, "processes share these atomics");

}  // namespace lowcrest
