#include "air/receiver.h"

namespace lowcrest {
namespace {

/** The resampler looks a little ahead, and those samples must be final too. */
constexpr Seconds LATENCY_S = 0.1e-3L;

}  // namespace

Receiver::Receiver(RadioId radio, int converter_bits)
    : crystal_ratio_(radio.crystal_ratio()),
      oscillator_(Oscillator::of(radio)),
      multipath_(settings().multipath),
      front_end_(radio, converter_bits) {
    for (int index = 0; index < RadioId::COUNT; index++) paths_.emplace_back(RadioId::at(index));
}

void Receiver::start(Seconds start_s, const Tuning& nominal) {
    periods_.assign(1, {nominal.with_crystal(crystal_ratio_), start_s, 0});
    front_end_.start(start_s);
    begin_period();
}

void Receiver::tune(const Tuning& nominal) {
    const int64_t first = std::max(periods_.back().first, count_at(now_s() + LATENCY_S));
    periods_.push_back(
        {nominal.with_crystal(crystal_ratio_), periods_.back().time_of(first), first});
}

int64_t Receiver::count_at(Seconds time_s) const {
    const Period& last = periods_.back();
    const Seconds elapsed_s = time_s - LATENCY_S - last.start_s;
    return std::max<int64_t>(0, last.first + static_cast<int64_t>(elapsed_s * last.tuning.rate_hz));
}

Seconds Receiver::time_of(int64_t count) const {
    return periods_.back().time_of(count) + LATENCY_S;
}

void Receiver::begin_period() {
    if (multipath_.delay_s > 0) echo_.emplace(multipath_, periods_.front().tuning.rate_hz);
}

void Receiver::render(int64_t first, int64_t count, int16_t* iq) {
    const int64_t end = first + count;
    for (int64_t next = first; next < end; next += field_.count) {
        while (periods_.size() > 1 && periods_[1].first <= next) {
            periods_.pop_front();
            begin_period();
        }
        const Period& period = periods_.front();
        const int64_t period_end = periods_.size() > 1 ? periods_[1].first : end;
        field_.start_s = period.time_of(next);
        field_.count =
            static_cast<int>(std::min({end, period_end, next + Field::MOST_SAMPLES}) - next);
        std::fill_n(field_.re, field_.count, 0.0f);
        std::fill_n(field_.im, field_.count, 0.0f);
        bool audible = false;
        for (Path& path : paths_) audible |= path.add_to(field_, period.tuning, oscillator_);
        if (echo_) echo_->add_to(field_);
        front_end_.block_dc(field_, period.tuning, audible || echo_);
        front_end_.digitise(field_, period.tuning, iq + 2 * (next - first));
    }
}

}  // namespace lowcrest
