#pragma once

#include <optional>

#include "air/amplifier.h"
#include "air/burst_log.h"
#include "air/emission.h"
#include "air/files.h"
#include "air/modulator.h"
#include "air/radio_id.h"

namespace lowcrest {

/**
 * Puts samples on the air as soon as they are queued, stamped with the time they will go out.
 * Only the holder of the radio's Claim may have one. Not thread-safe.
 */
class Transmitter {
public:
    Transmitter(RadioId radio, const EventLog& log);
    ~Transmitter() { stop(); }

    /** Takes effect at once, on queued samples too. Call before the first samples. */
    void tune(const Tuning& nominal);
    /** Keys the carrier. Nothing goes out before this time, from which the carrier settles. */
    void start(Seconds ready_s) { oscillator_.keyed_s = ready_s; }
    /** Discards whatever has not gone out. */
    void stop();

    /** Queues samples; returns the length in samples of the gap if the queue had run dry. */
    int64_t queue(const int16_t* iq, int64_t count);
    void discard_from(int64_t index);
    /** Logs the bursts that have gone out. Call often, also when idle. */
    void log_bursts();

    /** The index after the last queued sample. */
    int64_t end() const { return stretch_ ? stretch_->end.load() : emission_->written.load(); }
    /** The index of the first sample that has not gone out by that time. */
    int64_t position_at(Seconds time_s) const;
    Seconds time_of(int64_t index) const { return stretch_ ? stretch_->time_of(index) : 0; }
    /** Whether samples were queued since the last stop, and all of them have gone out. */
    bool ran_dry() const { return stretch_ && time_of(end()) < now_s(); }

private:
    void radiate(const int16_t* iq, int64_t first, int64_t count);
    void publish(Seconds start_s, int64_t first, int64_t end);

    double crystal_ratio_;
    Shared<Emission> emission_;
    BurstLog bursts_;
    Oscillator oscillator_;
    Modulator modulator_;
    std::optional<Amplifier> amplifier_;
    Tuning tuning_{};
    Stretch* stretch_ = nullptr;
};

}  // namespace lowcrest
