#include "air/faults.h"

#include <atomic>
#include <cmath>

namespace lowcrest {
namespace {

// Outlives each open, so that an unplugged radio stays away. 0 until the radio first streams.
std::atomic<double> first_streamed_s[RadioId::COUNT];

Seconds unplug_time_of(RadioId radio) {
    const double began_s = first_streamed_s[radio.index()];
    const double after_s = settings().unplug_after_s;
    return began_s == 0 || after_s < 0 ? NEVER_S : began_s + after_s;
}

}  // namespace

bool is_attached(RadioId radio) {
    return radio.serial <= settings().devices && now_s() < unplug_time_of(radio);
}

Faults::Faults(RadioId radio)
    : radio_(radio), random_(~(settings().seed * RadioId::COUNT + radio.index())) {}

void Faults::streaming_began() {
    double never = 0;
    first_streamed_s[radio_.index()].compare_exchange_strong(never, static_cast<double>(now_s()));
}

Seconds Faults::unplug_time_s() const { return unplug_time_of(radio_); }

bool Faults::draw(double share) {
    return share > 0 && std::uniform_real_distribution<>()(random_) < share;
}

bool Faults::draw_timeout() { return draw(settings().timeout_share); }

int64_t Faults::draw_length(int64_t count, int64_t step) {
    const int64_t shorter_lengths = (count - 1) / step;
    if (shorter_lengths < 1 || !draw(settings().short_read_share)) return count;
    return step * std::uniform_int_distribution<int64_t>(1, shorter_lengths)(random_);
}

int64_t Faults::overrun_due() const {
    const double period_s = settings().overrun_period_s;
    return period_s > 0 && received_s_ >= period_s ? settings().overrun_samples : 0;
}

void Faults::overrun_injected() {
    received_s_ = std::fmod(received_s_, settings().overrun_period_s);
}

}  // namespace lowcrest
