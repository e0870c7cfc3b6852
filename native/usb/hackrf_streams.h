#pragma once

// The stand-in is built with hidden symbols; this exports exactly what libusb declares.
#pragma GCC visibility push(default)
#include <libusb.h>
#pragma GCC visibility pop

#include <deque>
#include <optional>
#include <vector>

#include "air/event_log.h"
#include "air/faults.h"
#include "air/receiver.h"
#include "air/transmitter.h"

namespace lowcrest {

/** Numbered as in the vendor request. */
enum class Mode : uint8_t { off, receive, transmit };

/** The firmware's account of the current or last stream. */
struct StreamCounters {
    uint32_t bytes = 0;
    uint32_t shortfalls = 0;
    uint32_t longest_shortfall_bytes = 0;
};

/** A HackRF's two bulk endpoints and the buffer behind them. Not thread-safe. */
class HackRfStreams {
public:
    HackRfStreams(RadioId radio, const EventLog& log);

    void switch_mode(Mode mode, const Tuning& tuning);
    void tune(const Tuning& tuning);
    StreamCounters counters() const;
    bool unplugged();

    /** These two return libusb codes. */
    int submit(libusb_transfer* transfer);
    int cancel(libusb_transfer* transfer);
    /** Drops a transfer without completing it. */
    void forget(libusb_transfer* transfer);

    /** A transfer that is ready for its callback, or null and the time to ask again. */
    libusb_transfer* reap(Seconds& wake_s);

private:
    /** The samples that will fill a receive transfer, with any gap among them. */
    struct Fill {
        int64_t count;
        int64_t before_gap;
        int64_t natural_gap;
        int64_t injected_gap;
    };

    struct Pending {
        libusb_transfer* transfer;
        Seconds submitted_s;
        Seconds delay_s = 0;
        bool cancelled = false;
        int64_t transmit_end = 0;
        std::optional<Fill> fill = std::nullopt;
    };
    using Queue = std::deque<Pending>;

    Queue::iterator find(const libusb_transfer* transfer);
    bool is_served(const Pending& pending) const;
    void admit(Pending& pending);
    Fill plan_fill(const Pending& pending);
    Seconds due_s(Pending& pending);
    int deliver(const Pending& pending);
    libusb_transfer* complete(Queue::iterator pending, libusb_transfer_status status, int bytes);
    void count_shortfall(const char* event, int64_t samples);

    const EventLog& log_;
    const bool times_flush_;
    Faults faults_;
    Transmitter transmitter_;
    Receiver receiver_;
    Mode mode_ = Mode::off;
    double rate_hz_ = 0;
    bool unplugged_ = false;
    StreamCounters counters_;
    Queue queue_;
    int64_t next_received_ = 0;
    std::vector<int16_t> iq_;
};

}  // namespace lowcrest
