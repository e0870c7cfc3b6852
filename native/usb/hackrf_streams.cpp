#include "usb/hackrf_streams.h"

#include "air/habits.h"
#include "air/kernel.h"

namespace lowcrest {
namespace {

constexpr uint8_t RECEIVE_ENDPOINT = 0x81;
constexpr uint8_t TRANSMIT_ENDPOINT = 0x02;
constexpr int64_t RADIO_BUFFER_SAMPLES = 32768 / 2;
constexpr int64_t PACKET_SAMPLES = 512 / 2;
constexpr Seconds TURN_ROUND_S = 1e-3L;
constexpr Seconds FLUSH_TIMEOUT_S = 0.1L;
constexpr Seconds BURST_LOG_PERIOD_S = 0.02L;

LOWCREST_KERNEL void widen(const uint8_t* bytes, int64_t count, int16_t* __restrict values) {
    for (int64_t n = 0; n < count; n++) values[n] = static_cast<int16_t>(bytes[n] << 8);
}

LOWCREST_KERNEL void narrow(const int16_t* values, int64_t count, uint8_t* __restrict bytes) {
    for (int64_t n = 0; n < count; n++) bytes[n] = static_cast<uint8_t>(values[n]);
}

int64_t samples_in(const libusb_transfer* transfer) { return transfer->length / 2; }

}  // namespace

HackRfStreams::HackRfStreams(RadioId radio, const EventLog& log)
    : log_(log),
      times_flush_(has_habit("timed-flush")),
      faults_(radio),
      transmitter_(radio, log),
      receiver_(radio, 8) {}

void HackRfStreams::switch_mode(Mode mode, const Tuning& tuning) {
    transmitter_.stop();
    mode_ = mode;
    if (mode == Mode::off) return;
    counters_ = {};
    rate_hz_ = tuning.rate_hz;
    next_received_ = 0;
    if (mode == Mode::receive) {
        receiver_.start(now_s() + TURN_ROUND_S, tuning);
    } else {
        transmitter_.tune(tuning);
        transmitter_.start(now_s() + TURN_ROUND_S);
    }
    for (Pending& pending : queue_) {
        if (is_served(pending) && !pending.cancelled) admit(pending);
    }
}

void HackRfStreams::tune(const Tuning& tuning) {
    rate_hz_ = tuning.rate_hz;
    if (mode_ == Mode::receive) receiver_.tune(tuning);
    if (mode_ == Mode::transmit) transmitter_.tune(tuning);
}

StreamCounters HackRfStreams::counters() const {
    // The firmware counts an underrun as it begins, and takes it back if a stop ends it.
    StreamCounters counters = counters_;
    if (transmitter_.ran_dry()) counters.shortfalls++;
    return counters;
}

bool HackRfStreams::unplugged() {
    if (!unplugged_ && now_s() >= faults_.unplug_time_s()) {
        unplugged_ = true;
        transmitter_.discard_from(transmitter_.position_at(faults_.unplug_time_s()));
        switch_mode(Mode::off, {});
        log_.write("unplug");
    }
    return unplugged_;
}

int HackRfStreams::submit(libusb_transfer* transfer) {
    if (find(transfer) != queue_.end()) return LIBUSB_ERROR_BUSY;
    if (unplugged()) return LIBUSB_ERROR_NO_DEVICE;
    if (transfer->endpoint != RECEIVE_ENDPOINT && transfer->endpoint != TRANSMIT_ENDPOINT) {
        return LIBUSB_ERROR_NOT_FOUND;
    }
    if (transfer->length < 0 || samples_in(transfer) > Emission::SAMPLES / 8) {
        return LIBUSB_ERROR_INVALID_PARAM;
    }
    queue_.push_back({transfer, now_s()});
    if (is_served(queue_.back())) admit(queue_.back());
    return LIBUSB_SUCCESS;
}

int HackRfStreams::cancel(libusb_transfer* transfer) {
    const auto pending = find(transfer);
    if (pending == queue_.end() || pending->cancelled) return LIBUSB_ERROR_NOT_FOUND;
    pending->cancelled = true;
    if (mode_ == Mode::transmit && is_served(*pending)) {
        // What has reached the radio's own buffer still goes out, until the mode changes.
        const int64_t in_radio = transmitter_.position_at(now_s()) + RADIO_BUFFER_SAMPLES;
        transmitter_.discard_from(std::max(in_radio, pending->transmit_end - samples_in(transfer)));
    }
    return LIBUSB_SUCCESS;
}

void HackRfStreams::forget(libusb_transfer* transfer) {
    if (const auto pending = find(transfer); pending != queue_.end()) queue_.erase(pending);
}

libusb_transfer* HackRfStreams::reap(Seconds& wake_s) {
    if (unplugged()) {
        return queue_.empty() ? nullptr : complete(queue_.begin(), LIBUSB_TRANSFER_NO_DEVICE, 0);
    }
    wake_s = std::min(wake_s, faults_.unplug_time_s());
    if (mode_ == Mode::transmit) {
        transmitter_.log_bursts();
        wake_s = std::min(wake_s, now_s() + BURST_LOG_PERIOD_S);
    }
    const auto cancelled = std::find_if(queue_.begin(), queue_.end(),
                                        [](const Pending& pending) { return pending.cancelled; });
    if (cancelled != queue_.end()) return complete(cancelled, LIBUSB_TRANSFER_CANCELLED, 0);

    // The flush is the one transfer that is only as long as the radio's buffer.
    if (times_flush_ && mode_ == Mode::transmit && !queue_.empty() &&
        samples_in(queue_.back().transfer) == RADIO_BUFFER_SAMPLES) {
        const Seconds limit_s = queue_.back().submitted_s + FLUSH_TIMEOUT_S;
        if (limit_s <= now_s() && limit_s < due_s(queue_.back())) {
            log_.write("flush timeout");
            return complete(std::prev(queue_.end()), LIBUSB_TRANSFER_TIMED_OUT, 0);
        }
        if (limit_s > now_s()) wake_s = std::min(wake_s, limit_s);
    }

    const auto next = std::find_if(queue_.begin(), queue_.end(),
                                   [this](const Pending& pending) { return is_served(pending); });
    if (next == queue_.end()) return nullptr;
    if (const Seconds time_s = due_s(*next) + next->delay_s; time_s > now_s()) {
        wake_s = std::min(wake_s, time_s);
        return nullptr;
    }
    const int bytes = mode_ == Mode::receive ? deliver(*next) : next->transfer->length;
    return complete(next, LIBUSB_TRANSFER_COMPLETED, bytes);
}

HackRfStreams::Queue::iterator HackRfStreams::find(const libusb_transfer* transfer) {
    return std::find_if(queue_.begin(), queue_.end(), [transfer](const Pending& pending) {
        return pending.transfer == transfer;
    });
}

/** A transfer for the other direction just waits, as the radio does not answer it. */
bool HackRfStreams::is_served(const Pending& pending) const {
    const bool inward = pending.transfer->endpoint == RECEIVE_ENDPOINT;
    return mode_ == (inward ? Mode::receive : Mode::transmit);
}

void HackRfStreams::admit(Pending& pending) {
    faults_.streaming_began();
    const int64_t count = samples_in(pending.transfer);
    // libhackrf's transfers have no time limit, so a timeout can only show as lateness.
    pending.delay_s = faults_.draw_timeout() ? count / rate_hz_ : 0;
    pending.fill.reset();
    if (mode_ != Mode::transmit) return;
    iq_.resize(2 * count);
    widen(pending.transfer->buffer, 2 * count, iq_.data());
    if (const int64_t gap = transmitter_.queue(iq_.data(), count)) {
        count_shortfall("underrun natural", gap);
    }
    pending.transmit_end = transmitter_.end();
}

/** When no transfer was waiting, the radio kept one buffer of old samples and lost the rest. */
HackRfStreams::Fill HackRfStreams::plan_fill(const Pending& pending) {
    const int64_t count = faults_.draw_length(samples_in(pending.transfer), PACKET_SAMPLES);
    const int64_t backlog = receiver_.count_at(pending.submitted_s) - next_received_;
    return {count, std::min(count, RADIO_BUFFER_SAMPLES),
            std::max<int64_t>(0, backlog - RADIO_BUFFER_SAMPLES), faults_.overrun_due()};
}

Seconds HackRfStreams::due_s(Pending& pending) {
    if (mode_ == Mode::transmit) {
        return transmitter_.time_of(pending.transmit_end - RADIO_BUFFER_SAMPLES);
    }
    if (!pending.fill) {
        pending.fill = plan_fill(pending);
        if (const int64_t gap = pending.fill->natural_gap) count_shortfall("overrun natural", gap);
    }
    const Fill& fill = *pending.fill;
    return receiver_.time_of(next_received_ + fill.count + fill.natural_gap + fill.injected_gap);
}

int HackRfStreams::deliver(const Pending& pending) {
    const Fill& fill = *pending.fill;
    const int64_t gap = fill.natural_gap + fill.injected_gap;
    iq_.resize(2 * fill.count);
    receiver_.render(next_received_, fill.before_gap, iq_.data());
    receiver_.render(next_received_ + fill.before_gap + gap, fill.count - fill.before_gap,
                     iq_.data() + 2 * fill.before_gap);
    narrow(iq_.data(), 2 * fill.count, pending.transfer->buffer);
    next_received_ += fill.count + gap;
    if (fill.injected_gap) {
        faults_.overrun_injected();
        count_shortfall("overrun injected", fill.injected_gap);
    }
    faults_.add_reception(fill.count / rate_hz_);
    return static_cast<int>(2 * fill.count);
}

libusb_transfer* HackRfStreams::complete(Queue::iterator pending, libusb_transfer_status status,
                                         int bytes) {
    libusb_transfer* transfer = pending->transfer;
    queue_.erase(pending);
    transfer->status = status;
    transfer->actual_length = bytes;
    counters_.bytes += bytes;
    return transfer;
}

void HackRfStreams::count_shortfall(const char* event, int64_t samples) {
    counters_.shortfalls++;
    counters_.longest_shortfall_bytes =
        std::max(counters_.longest_shortfall_bytes, static_cast<uint32_t>(2 * samples));
    log_.write(event, static_cast<double>(samples));
}

}  // namespace lowcrest
