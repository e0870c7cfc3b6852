#pragma once

#include <cstdint>
#include <random>

#include "air/clock.h"
#include "air/radio_id.h"

namespace lowcrest {

/** Whether this process can see the radio: it is attached and has not been unplugged. */
bool is_attached(RadioId radio);

/** Decides when the faults in the settings strike one open radio. */
class Faults {
public:
    explicit Faults(RadioId radio);

    /** The first call for a radio in this process starts its countdown to an unplug. */
    void streaming_began();
    Seconds unplug_time_s() const;

    bool draw_timeout();
    /** Usually the count itself; for a short read, a smaller multiple of the step. */
    int64_t draw_length(int64_t count, int64_t step);

    /** Overruns go by time spent receiving, so that they also strike a radio that takes turns. */
    void add_reception(double duration_s) { received_s_ += duration_s; }
    /** The samples to drop now; 0 when no overrun is due. */
    int64_t overrun_due() const;
    void overrun_injected();

private:
    bool draw(double share);

    RadioId radio_;
    std::mt19937_64 random_;
    double received_s_ = 0;
};

}  // namespace lowcrest
