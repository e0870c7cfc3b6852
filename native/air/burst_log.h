#pragma once

#include <deque>

#include "air/emission.h"
#include "air/event_log.h"

namespace lowcrest {

/** Logs the non-zero samples of a transmitter, once they have really gone out. */
class BurstLog {
public:
    explicit BurstLog(const EventLog& log) : log_(log) {}

    void queued(const int16_t* iq, int64_t first, int64_t count);
    void discard_from(int64_t index);
    /** Accounts for the samples before an index. All that remain must lie in this stretch. */
    void sent(const Stretch& stretch, int64_t end);
    /** Logs the open burst if silence until this time has ended it. */
    void silent_until(Seconds time_s);

private:
    struct Run {
        int64_t first;
        int64_t end;
    };

    void extend(Seconds start_s, Seconds end_s);

    const EventLog& log_;
    std::deque<Run> waiting_;
    Seconds start_s_ = 0;  // of the burst not yet logged, which is empty when the two are equal
    Seconds end_s_ = 0;
};

}  // namespace lowcrest
