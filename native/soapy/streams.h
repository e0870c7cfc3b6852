#pragma once

#include <atomic>
#include <deque>
#include <thread>
#include <vector>

#include "air/event_log.h"
#include "air/faults.h"
#include "air/receiver.h"
#include "air/transmitter.h"
#include "soapy/kind.h"
#include "soapy/sample_format.h"

namespace lowcrest {

constexpr Seconds ACTIVATION_S = 1e-3L;

/** What the two directions of an open radio share. */
class Hardware {
public:
    Hardware(RadioId radio, const Kind& radio_kind) : id(radio), kind(radio_kind), log(radio) {}

    /** Logs the unplug the first time that any thread notices it. */
    bool unplugged() const {
        if (is_attached(id)) return false;
        if (!unplug_logged_.exchange(true)) log.write("unplug");
        return true;
    }

    const RadioId id;
    const Kind& kind;
    const EventLog log;

private:
    mutable std::atomic<bool> unplug_logged_{false};
};

/** One direction. Each has its own lock, so that neither holds up the other. */
class Stream {
public:
    virtual ~Stream() = default;

    virtual void activate(const Tuning& tuning) = 0;
    /** Discards whatever is queued. */
    virtual void deactivate() = 0;
    virtual void tune(const Tuning& tuning) = 0;
    /** Returns a loss, or 0 with END_BURST for a burst that has gone out, or an error. */
    virtual int read_status(int& flags, Seconds deadline_s) = 0;
    /** When a call to deactivate it now would return; no later than now if at once. */
    virtual Seconds stopped_s() { return 0; }
    bool active() const { return active_; }

protected:
    Stream(const Hardware& hardware, const std::string& format, int64_t queue_samples)
        : hardware_(hardware),
          queue_samples_(queue_samples),
          format_(format, hardware.kind.converter_bits),
          faults_(hardware.id),
          iq_(2 * hardware.kind.mtu_samples) {}

    /** How many samples of a request one call will move at most. */
    int64_t draw_length(size_t count) {
        return faults_.draw_length(std::min<size_t>(count, hardware_.kind.mtu_samples), 1);
    }
    void wait(std::unique_lock<std::mutex>& lock, Seconds deadline_s) {
        wait_until(changed_, lock, std::min(deadline_s, faults_.unplug_time_s()));
    }

    const Hardware& hardware_;
    const int64_t queue_samples_;
    const SampleFormat format_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::atomic<bool> active_{false};
    Faults faults_;
    std::vector<int16_t> iq_;
};

class ReceiveStream : public Stream {
public:
    ReceiveStream(const Hardware& hardware, const std::string& format, int64_t queue_samples);

    void activate(const Tuning& tuning) override;
    void deactivate() override;
    void tune(const Tuning& tuning) override;
    /** Returns the samples read, or a SoapySDR error. */
    int read(void* samples, size_t count, Seconds deadline_s);
    int read_status(int& flags, Seconds deadline_s) override;

private:
    int overflow(const char* event, int64_t lost);

    Receiver receiver_;
    double rate_hz_ = 0;
    int64_t next_ = 0;
    bool overflowed_ = false;
};

class TransmitStream : public Stream {
public:
    TransmitStream(const Hardware& hardware, const std::string& format, int64_t queue_samples);
    ~TransmitStream() override;

    void activate(const Tuning& tuning) override;
    void deactivate() override;
    void tune(const Tuning& tuning) override;
    /** Returns the samples written, or a SoapySDR error. END_BURST stays set if it took effect. */
    int write(const void* samples, size_t count, int& flags, Seconds deadline_s);
    int read_status(int& flags, Seconds deadline_s) override;
    Seconds stopped_s() override;

private:
    void watch();
    void notice_progress();
    void report(int status);
    void report_underflow();

    Transmitter transmitter_;
    bool in_burst_ = false;
    bool closing_ = false;
    std::deque<int64_t> burst_ends_;
    std::deque<int> statuses_;
    std::thread watcher_;  // keeps the log current while the client makes no calls
};

}  // namespace lowcrest
