#include "air/transmitter.h"

#include "air/settings.h"

namespace lowcrest {
namespace {

/** Keeps the start of a stretch ahead of anything a receiver has already rendered. */
constexpr Seconds START_LEAD_S = 0.1e-3L;

int64_t first_unsent(const Stretch& stretch, Seconds time_s) {
    const auto index = static_cast<int64_t>(std::ceil(stretch.position_at(time_s)));
    return std::clamp(index, stretch.first, stretch.end.load());
}

}  // namespace

Transmitter::Transmitter(RadioId radio, const EventLog& log)
    : crystal_ratio_(radio.crystal_ratio()),
      emission_(radio.name() + ".air"),
      bursts_(log),
      oscillator_(Oscillator::of(radio)),
      modulator_(radio) {
    oscillator_.settling_s = settings().settling_s;
    if (settings().amplifier) amplifier_.emplace();
    // A killed owner leaves its queue behind, which must not overlap what this one sends.
    if (const int64_t count = emission_->stretch_count; count > 0) {
        Stretch& last = emission_->stretches[(count - 1) % Emission::STRETCHES];
        last.end = first_unsent(last, now_s());
    }
}

int64_t Transmitter::position_at(Seconds time_s) const {
    return stretch_ ? first_unsent(*stretch_, time_s) : end();
}

void Transmitter::tune(const Tuning& nominal) {
    tuning_ = nominal.with_crystal(crystal_ratio_);
    if (!stretch_) return;
    Stretch& before = *stretch_;
    const int64_t split = position_at(now_s());
    bursts_.sent(before, split);
    publish(before.time_of(split), split, before.end.exchange(split));
}

void Transmitter::stop() {
    if (!stretch_) return;
    discard_from(position_at(now_s()));
    bursts_.sent(*stretch_, end());
    bursts_.silent_until(NEVER_S);
    stretch_ = nullptr;
}

int64_t Transmitter::queue(const int16_t* iq, int64_t count) {
    const int64_t first = emission_->written;
    radiate(iq, first, count);
    bursts_.queued(iq, first, count);
    emission_->written = first + count;

    // The clock is read after the copy, so that a stall in the copy counts as the gap it causes.
    const Seconds time_s = now_s();
    const Seconds dry_s = time_of(end());
    if (stretch_ && end() == first && dry_s > time_s) {
        stretch_->end = first + count;
        return 0;
    }
    const Seconds start_s = std::max({time_s + START_LEAD_S, oscillator_.keyed_s, dry_s});
    const int64_t gap = stretch_ ? std::llround((start_s - dry_s) * tuning_.rate_hz) : 0;
    if (stretch_) bursts_.sent(*stretch_, end());
    publish(start_s, first, first + count);
    return gap;
}

void Transmitter::discard_from(int64_t index) {
    if (!stretch_) return;
    stretch_->end = std::clamp(index, stretch_->first, end());
    bursts_.discard_from(end());
}

void Transmitter::log_bursts() {
    if (!stretch_) return;
    const Seconds time_s = now_s();
    bursts_.sent(*stretch_, position_at(time_s));
    bursts_.silent_until(time_s);
}

/**
 * The path from converter to antenna, which every transmitted sample takes exactly once. The gain
 * is left to the receivers; an amplifier distorts as that gain drives it when the samples are queued.
 */
void Transmitter::radiate(const int16_t* iq, int64_t first, int64_t count) {
    const int64_t slot = first % Emission::SAMPLES;
    const int64_t before_wrap = std::min(count, Emission::SAMPLES - slot);
    const auto pass = [this](const int16_t* from, int64_t length, int16_t* to) {
        modulator_.modulate(from, length, to);
        if (amplifier_) amplifier_->amplify(to, length, amplitude_of(tuning_.gain_db), to);
    };
    pass(iq, before_wrap, emission_->iq + 2 * slot);
    pass(iq + 2 * before_wrap, count - before_wrap, emission_->iq);
}

void Transmitter::publish(Seconds start_s, int64_t first, int64_t end) {
    const int64_t count = emission_->stretch_count;
    stretch_ = &emission_->stretches[count % Emission::STRETCHES];
    stretch_->tuning = tuning_;
    stretch_->oscillator = oscillator_;
    stretch_->start_s = start_s;
    stretch_->first = first;
    stretch_->end = end;
    emission_->stretch_count = count + 1;
}

}  // namespace lowcrest
