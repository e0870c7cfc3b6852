#pragma once

#include <deque>

#include "air/echo.h"
#include "air/front_end.h"
#include "air/path.h"

namespace lowcrest {

/** Renders what a radio heard, after the fact. Sample 0 is at the start. Not thread-safe. */
class Receiver {
public:
    Receiver(RadioId radio, int converter_bits);

    void start(Seconds start_s, const Tuning& nominal);
    /** Applies to the samples taken from now on; those that wait to be read keep the old tuning. */
    void tune(const Tuning& nominal);

    /** How many samples are ready to render at that time. */
    int64_t count_at(Seconds time_s) const;
    /** When that many samples are ready to render. */
    Seconds time_of(int64_t count) const;

    /** Writes I/Q pairs in converter counts. Calls may skip samples but never go back. */
    void render(int64_t first, int64_t count, int16_t* iq);

private:
    /** The samples from one change of tuning to the next. */
    struct Period {
        Tuning tuning;
        Seconds start_s;
        int64_t first;

        Seconds time_of(int64_t index) const {
            return start_s + static_cast<Seconds>(index - first) / tuning.rate_hz;
        }
    };

    void begin_period();

    double crystal_ratio_;
    Oscillator oscillator_;
    Multipath multipath_;
    std::optional<Echo> echo_;
    std::deque<Period> periods_;
    std::deque<Path> paths_;
    FrontEnd front_end_;
    Field field_{};
};

}  // namespace lowcrest
