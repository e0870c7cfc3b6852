#include <SoapySDR/Constants.h>
#include <SoapySDR/Errors.h>

#include "soapy/streams.h"

namespace lowcrest {
namespace {

constexpr Seconds WATCH_PERIOD_S = 0.02L;
constexpr size_t MOST_STATUSES = 1024;
constexpr int BURST_SENT = 0;

}  // namespace

TransmitStream::TransmitStream(const Hardware& hardware, const std::string& format,
                               int64_t queue_samples)
    : Stream(hardware, format, queue_samples),
      transmitter_(hardware.id, hardware.log),
      watcher_([this] { watch(); }) {}

TransmitStream::~TransmitStream() {
    {
        const std::lock_guard lock(mutex_);
        closing_ = true;
    }
    changed_.notify_all();
    watcher_.join();
}

void TransmitStream::activate(const Tuning& tuning) {
    const std::lock_guard lock(mutex_);
    faults_.streaming_began();
    transmitter_.tune(tuning);
    transmitter_.start(now_s() + ACTIVATION_S);
    active_ = true;
    changed_.notify_all();
}

void TransmitStream::deactivate() {
    const std::lock_guard lock(mutex_);
    notice_progress();
    transmitter_.stop();
    burst_ends_.clear();
    statuses_.clear();
    in_burst_ = false;
    active_ = false;
}

void TransmitStream::tune(const Tuning& tuning) {
    const std::lock_guard lock(mutex_);
    transmitter_.tune(tuning);
    changed_.notify_all();
}

int TransmitStream::write(const void* samples, size_t count, int& flags, Seconds deadline_s) {
    const bool ends_burst = flags & SOAPY_SDR_END_BURST;
    flags = 0;
    std::unique_lock lock(mutex_);
    if (hardware_.unplugged()) return SOAPY_SDR_STREAM_ERROR;
    if (faults_.draw_timeout()) return SOAPY_SDR_TIMEOUT;

    const int64_t wanted = draw_length(count);
    int64_t room = 0;
    for (;;) {
        const Seconds time_s = now_s();
        room = active_ ? queue_samples_ - transmitter_.end() + transmitter_.position_at(time_s) : 0;
        if (room >= wanted || time_s >= deadline_s) break;
        const Seconds roomy_s = transmitter_.time_of(transmitter_.end() + wanted - queue_samples_);
        wait(lock, std::min(deadline_s, active_ ? roomy_s : NEVER_S));
        if (hardware_.unplugged()) return SOAPY_SDR_STREAM_ERROR;
    }
    const int64_t length = std::min(room, wanted);
    if (!active_ || (length == 0 && count > 0)) return SOAPY_SDR_TIMEOUT;

    if (length > 0) {
        format_.to_air(samples, length, iq_.data());
        if (transmitter_.queue(iq_.data(), length) > 0 && in_burst_) report_underflow();
        in_burst_ = true;
    }
    if (ends_burst && static_cast<size_t>(length) == count) {
        flags = SOAPY_SDR_END_BURST;
        in_burst_ = false;
        burst_ends_.push_back(transmitter_.end());
        changed_.notify_all();
    }
    return static_cast<int>(length);
}

int TransmitStream::read_status(int& flags, Seconds deadline_s) {
    std::unique_lock lock(mutex_);
    for (notice_progress(); statuses_.empty(); notice_progress()) {
        if (hardware_.unplugged()) return SOAPY_SDR_STREAM_ERROR;
        if (now_s() >= deadline_s) return SOAPY_SDR_TIMEOUT;
        const Seconds sent_s = burst_ends_.empty() ? NEVER_S : transmitter_.time_of(burst_ends_[0]);
        wait(lock, std::min(deadline_s, sent_s));
    }
    const int status = statuses_.front();
    statuses_.pop_front();
    if (status == BURST_SENT) flags = SOAPY_SDR_END_BURST;
    return status;
}

Seconds TransmitStream::stopped_s() {
    const std::lock_guard lock(mutex_);
    if (!transmitter_.ran_dry()) return 0;
    return transmitter_.time_of(transmitter_.end()) + hardware_.kind.stop_s;
}

void TransmitStream::watch() {
    std::unique_lock lock(mutex_);
    while (!closing_) {
        notice_progress();
        wait_until(changed_, lock, active_ ? now_s() + WATCH_PERIOD_S : NEVER_S);
    }
}

void TransmitStream::notice_progress() {
    if (hardware_.unplugged()) {
        transmitter_.discard_from(transmitter_.position_at(faults_.unplug_time_s()));
        transmitter_.stop();
        return;
    }
    transmitter_.log_bursts();
    while (!burst_ends_.empty() && transmitter_.time_of(burst_ends_.front()) <= now_s()) {
        burst_ends_.pop_front();
        report(BURST_SENT);
    }
    if (in_burst_ && transmitter_.ran_dry()) report_underflow();
}

void TransmitStream::report(int status) {
    if (statuses_.size() == MOST_STATUSES) statuses_.pop_front();
    statuses_.push_back(status);
    changed_.notify_all();
}

void TransmitStream::report_underflow() {
    in_burst_ = false;
    hardware_.log.write("underrun natural");
    if (hardware_.kind.reports_underruns) report(SOAPY_SDR_UNDERFLOW);
}

}  // namespace lowcrest
