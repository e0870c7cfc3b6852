#include <SoapySDR/Errors.h>

#include <utility>

#include "soapy/streams.h"

namespace lowcrest {

ReceiveStream::ReceiveStream(const Hardware& hardware, const std::string& format,
                             int64_t queue_samples)
    : Stream(hardware, format, queue_samples),
      receiver_(hardware.id, hardware.kind.converter_bits) {}

void ReceiveStream::activate(const Tuning& tuning) {
    const std::lock_guard lock(mutex_);
    faults_.streaming_began();
    if (hardware_.kind.receiver_runs_on && rate_hz_ > 0) {
        receiver_.tune(tuning);
    } else {
        receiver_.start(now_s() + ACTIVATION_S, tuning);
        next_ = 0;
    }
    rate_hz_ = tuning.rate_hz;
    active_ = true;
    changed_.notify_all();
}

void ReceiveStream::deactivate() {
    const std::lock_guard lock(mutex_);
    active_ = false;
}

void ReceiveStream::tune(const Tuning& tuning) {
    const std::lock_guard lock(mutex_);
    if (!active_) return;
    receiver_.tune(tuning);
    rate_hz_ = tuning.rate_hz;
    changed_.notify_all();
}

int ReceiveStream::read(void* samples, size_t count, Seconds deadline_s) {
    std::unique_lock lock(mutex_);
    if (hardware_.unplugged()) return SOAPY_SDR_STREAM_ERROR;
    if (faults_.draw_timeout()) return SOAPY_SDR_TIMEOUT;
    if (const int64_t lost = active_ ? faults_.overrun_due() : 0) {
        faults_.overrun_injected();
        return overflow("overrun injected", lost);
    }

    const int64_t wanted = draw_length(count);
    int64_t waiting = 0;
    for (;;) {
        const Seconds time_s = now_s();
        waiting = active_ ? receiver_.count_at(time_s) - next_ : 0;
        if (waiting >= wanted || time_s >= deadline_s) break;
        wait(lock, std::min(deadline_s, active_ ? receiver_.time_of(next_ + wanted) : NEVER_S));
        if (hardware_.unplugged()) return SOAPY_SDR_STREAM_ERROR;
    }
    if (waiting > queue_samples_) return overflow("overrun natural", waiting);
    const int64_t length = std::min(waiting, wanted);
    if (length <= 0) return wanted == 0 ? 0 : SOAPY_SDR_TIMEOUT;

    receiver_.render(next_, length, iq_.data());
    format_.from_counts(iq_.data(), length, samples);
    next_ += length;
    faults_.add_reception(length / rate_hz_);
    return static_cast<int>(length);
}

int ReceiveStream::overflow(const char* event, int64_t lost) {
    next_ += lost;
    hardware_.log.write(event, static_cast<double>(lost));
    overflowed_ = true;
    return hardware_.kind.overruns == Overruns::in_reads ? SOAPY_SDR_OVERFLOW : SOAPY_SDR_TIMEOUT;
}

int ReceiveStream::read_status(int&, Seconds) {
    if (hardware_.kind.overruns != Overruns::in_status) return SOAPY_SDR_NOT_SUPPORTED;
    const std::lock_guard lock(mutex_);
    return std::exchange(overflowed_, false) ? SOAPY_SDR_OVERFLOW : SOAPY_SDR_TIMEOUT;
}

}  // namespace lowcrest
