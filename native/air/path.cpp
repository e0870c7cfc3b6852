#include "air/path.h"

#include "air/kernel.h"

namespace lowcrest {
namespace {

/** Longer than half the resampler's taps at any rate. */
constexpr Seconds RINGING_S = 0.1e-3L;

/** Returns whether any sample is non-zero. */
LOWCREST_KERNEL bool split(const int16_t* iq, int count, float* re, float* im) {
    int bits = 0;
    for (int n = 0; n < count; n++) {
        re[n] = iq[2 * n];
        im[n] = iq[2 * n + 1];
        bits |= iq[2 * n] | iq[2 * n + 1];
    }
    return bits != 0;
}

LOWCREST_KERNEL void accumulate(const float* from, int count, float* __restrict to) {
    for (int n = 0; n < count; n++) to[n] += from[n];
}

}  // namespace

Path::Overlap::Overlap(const Tuning& transmitter, const Tuning& receiver)
    : carrier_difference_hz(transmitter.carrier_hz - receiver.carrier_hz),
      transmit_rate_hz(transmitter.rate_hz),
      receive_rate_hz(receiver.rate_hz) {
    low_hz = std::max(-transmitter.edge_hz(), -receiver.edge_hz() - carrier_difference_hz);
    high_hz = std::min(transmitter.edge_hz(), receiver.edge_hz() - carrier_difference_hz);
}

bool Path::Overlap::operator==(const Overlap& other) const {
    return low_hz == other.low_hz && high_hz == other.high_hz &&
           carrier_difference_hz == other.carrier_difference_hz &&
           transmit_rate_hz == other.transmit_rate_hz && receive_rate_hz == other.receive_rate_hz;
}

Path::Filters::Filters(const Overlap& band)
    : overlap(band),
      to_zero(-band.centre_hz() / band.transmit_rate_hz),
      resampler(band.step(), (band.high_hz - band.low_hz) / 2 / band.transmit_rate_hz),
      to_receiver((band.centre_hz() + band.carrier_difference_hz) / band.receive_rate_hz) {}

bool Path::add_to(Field& field, const Tuning& receiver, const Oscillator& oscillator) {
    const int64_t count = emission_->stretch_count;
    const int64_t oldest = std::max<int64_t>(0, count - Emission::STRETCHES / 2);
    const Seconds end_s = field.start_s + field.count / receiver.rate_hz;
    bool audible = false;
    for (int64_t n = count - 1; n >= oldest; n--) {
        const Stretch& stretch = emission_->stretches[n % Emission::STRETCHES];
        if (stretch.time_of(stretch.end) < field.start_s - RINGING_S) break;
        if (stretch.start_s < end_s + RINGING_S) {
            audible |= add_stretch(stretch, field, receiver, oscillator);
        }
    }
    return audible;
}

bool Path::add_stretch(const Stretch& stretch, Field& field, const Tuning& receiver,
                       const Oscillator& oscillator) {
    const Overlap overlap(stretch.tuning, receiver);
    if (overlap.high_hz <= overlap.low_hz) return false;
    if (!filters_ || !(filters_->overlap == overlap)) filters_.emplace(overlap);
    const Resampler& resampler = filters_->resampler;

    const long double position = stretch.position_at(field.start_s) - resampler.lead();
    const auto first = static_cast<int64_t>(std::floor(position));
    const auto offset = static_cast<double>(position - first);
    const int count = static_cast<int>(field.count * overlap.step()) + resampler.taps() +
                      Resampler::BLOCK_SAMPLES + 2;
    if (!load(stretch, first, count)) return false;

    // The carriers' phase comes from the clock, so it is continuous however the stream is cut.
    const double centre_cycles_per_sample = overlap.centre_hz() / overlap.transmit_rate_hz;
    const long double phase_cycles = field.start_s * overlap.carrier_difference_hz +
                                     (resampler.lead() + offset) * centre_cycles_per_sample;
    filters_->to_zero.mix(sent_re_.data(), sent_im_.data(), count, 0, 1 / AIR_FULL_SCALE);
    resampler.run(sent_re_.data(), sent_im_.data(), offset, heard_.re, heard_.im, field.count);
    filters_->to_receiver.mix(heard_.re, heard_.im, field.count, phase_cycles,
                              amplitude_of(stretch.tuning.gain_db));
    heard_.start_s = field.start_s;
    heard_.count = field.count;
    add_stray_phase(heard_, stretch.oscillator, oscillator, receiver.carrier_hz, receiver.rate_hz);
    accumulate(heard_.re, field.count, field.re);
    accumulate(heard_.im, field.count, field.im);
    return true;
}

/** Fetches samples, with zeros outside the stretch. Returns false if all are zero. */
bool Path::load(const Stretch& stretch, int64_t first, int count) {
    const int64_t oldest = emission_->written - Emission::SAMPLES + Emission::GUARD_SAMPLES;
    const int64_t end = std::min(first + count, stretch.end.load());
    int64_t next = std::max({first, stretch.first, oldest});
    sent_re_.resize(count);
    sent_im_.resize(count);
    if (end - next < count) {
        std::fill(sent_re_.begin(), sent_re_.end(), 0.0f);
        std::fill(sent_im_.begin(), sent_im_.end(), 0.0f);
    }
    bool audible = false;
    while (next < end) {
        const int64_t slot = next % Emission::SAMPLES;
        const auto run = static_cast<int>(std::min(end - next, Emission::SAMPLES - slot));
        audible |=
            split(emission_->iq + 2 * slot, run, &sent_re_[next - first], &sent_im_[next - first]);
        next += run;
    }
    return audible;
}

}  // namespace lowcrest
