// The air against theory. Rendering happens after the fact, so no result depends on scheduling.
#include <complex>

#include "air/receiver.h"
#include "air/transmitter.h"
#include "test/harness.h"

using namespace lowcrest;
using Complex = std::complex<double>;

namespace {

const RadioId SENDER{Family::hackrf, 1};
const RadioId LISTENER{Family::soapy, 2};
constexpr double CARRIER_HZ = 915e6;
constexpr double FAST = 1 + 20e-6;
constexpr double SLOW = 1 - 20e-6;
constexpr double SIGNAL_S = 0.04;

double decibels(double power) { return 10 * std::log10(power); }
Complex turn(long double cycles) {
    return std::polar(1.0, static_cast<double>(2 * M_PI * (cycles - std::floor(cycles))));
}

/** Equal tones at -12 dBFS in all, queued at once. */
struct Broadcast {
    Broadcast(const Tuning& nominal, std::vector<double> tones) : tones_hz(std::move(tones)) {
        std::vector<int16_t> iq;
        for (int n = 0; n < SIGNAL_S * nominal.rate_hz; n++) {
            const Complex sample = at(n / nominal.rate_hz) * 32768.0;
            iq.push_back(static_cast<int16_t>(std::lround(sample.real())));
            iq.push_back(static_cast<int16_t>(std::lround(sample.imag())));
        }
        transmitter.tune(nominal);
        transmitter.start(keyed_s);
        const int64_t first = transmitter.end();
        transmitter.queue(iq.data(), iq.size() / 2);
        start_s = transmitter.time_of(first);
        sleep_s(start_s + SIGNAL_S - now_s());
    }

    Complex at(long double own_time_s) const {
        Complex sum;
        for (size_t k = 0; k < tones_hz.size(); k++) {
            sum += turn(tones_hz[k] * own_time_s + 0.5 * k * k / tones_hz.size());
        }
        return sum * amplitude_of(-12) / std::sqrt(tones_hz.size());
    }

    std::vector<double> tones_hz;
    EventLog log{SENDER};
    Transmitter transmitter{SENDER, log};
    Seconds keyed_s = now_s() + 0.1;
    Seconds start_s;
};

struct Measurement {
    double level_dbfs;
    double rest_dbfs;
    double clipped_share;
};

/** Correlates with the tone that theory predicts; a few hertz of error would lose the level. */
Measurement measure(const Tuning& sent, double tone_hz, const Tuning& heard, int bits) {
    const Broadcast broadcast(sent, {tone_hz});
    Receiver receiver(LISTENER, bits);
    receiver.start(broadcast.start_s + 0.002, heard);
    const int count = static_cast<int>(0.03 * heard.rate_hz);
    std::vector<int16_t> iq(2 * count);
    receiver.render(0, count, iq.data());

    const double full_scale = 1 << (bits - 1);
    const double cycles_per_sample =
        ((sent.carrier_hz + tone_hz) * FAST - heard.carrier_hz * SLOW) / (heard.rate_hz * SLOW);
    Complex mean, tone;
    double power = 0, clipped = 0;
    for (int n = 0; n < count; n++) {
        const Complex sample = Complex(iq[2 * n], iq[2 * n + 1]) / full_scale;
        mean += sample / (1.0 * count);
        tone += sample * turn(-cycles_per_sample * n) / (1.0 * count);
        power += std::norm(sample) / count;
        clipped += iq[2 * n] == -full_scale || iq[2 * n] == full_scale - 1;
    }
    return {decibels(std::norm(tone)), decibels(power - std::norm(tone) - std::norm(mean)),
            clipped / count};
}

Tuning tuned(double rate_hz, double offset_hz = 0, double gain_db = 0) {
    return {CARRIER_HZ + offset_hz, rate_hz, rate_hz, gain_db};
}

void tone_follows_the_level_plan() {
    const double rates_hz[][2] = {{8e6, 8e6}, {8e6, 2.4e6}, {2e6, 10e6}, {20e6, 20e6}};
    for (const auto& [sent_hz, heard_hz] : rates_hz) {
        const Measurement result = measure(tuned(sent_hz, 100e3), 250e3, tuned(heard_hz), 12);
        CHECK_NEAR(result.level_dbfs, -20, 0.15);
        const double snr_db = result.level_dbfs - result.rest_dbfs + decibels(heard_hz / 2e6);
        CHECK_NEAR(snr_db, 25, 0.3);
    }
}

void gains_add_clip_and_drown() {
    CHECK_NEAR(measure(tuned(2e6, 0, 10), 250e3, tuned(2e6, 0, -4), 8).level_dbfs, -14, 0.2);
    CHECK(measure(tuned(2e6), 250e3, tuned(2e6, 0, 66), 8).clipped_share > 0.9);
    const Measurement faint = measure(tuned(2e6), 250e3, tuned(2e6, 0, -36), 8);
    CHECK(faint.level_dbfs - faint.rest_dbfs < 0);
}

void nothing_aliases_into_the_band() {
    for (const auto& [offset_hz, tone_hz] : {std::pair{0.0, 1.4e6}, {2.4e6, 1e5}, {8e6, 1e5}}) {
        const Measurement result = measure(tuned(8e6, offset_hz), tone_hz, tuned(2.4e6), 12);
        CHECK(result.level_dbfs < -75);
        CHECK_NEAR(result.rest_dbfs, -45 + decibels(1.2), 0.2);
    }
}

/** Nothing is fitted: delay, gain and phase must all be as the clocks dictate. */
void resampling_error_is_small() {
    const double cases_hz[][3] = {
        {8e6, 8e6, 0}, {8e6, 8e6, 1e6}, {8e6, 2.4e6, -2e5}, {2e6, 8e6, 2e6}, {10e6, 8e6, 0}};
    for (const auto& [sent_hz, heard_hz, offset_hz] : cases_hz) {
        const double edge_hz = std::min(sent_hz, heard_hz) / 4;
        const Broadcast broadcast(tuned(sent_hz, offset_hz),
                                  {-edge_hz, -0.4 * edge_hz, 0.3 * edge_hz, edge_hz});
        const Tuning heard = tuned(heard_hz).with_crystal(SLOW);
        const double difference_hz = (CARRIER_HZ + offset_hz) * FAST - heard.carrier_hz;
        Path path(SENDER);
        double error = 0, power = 0;
        for (int piece = 1; piece <= 30; piece++) {
            Field field{broadcast.start_s + piece * 1e-3L, Field::MOST_SAMPLES - piece, {}, {}};
            path.add_to(field, heard, Oscillator::of(LISTENER));
            for (int n = 0; n < field.count; n++) {
                const Seconds time_s = field.start_s + n / heard.rate_hz;
                const Complex ideal = broadcast.at((time_s - broadcast.start_s) * FAST) *
                                      turn(time_s * difference_hz);
                error += std::norm(Complex(field.re[n], field.im[n]) - ideal);
                power += std::norm(ideal);
            }
        }
        std::printf("%g to %g S/s: %.1f dB\n", sent_hz, heard_hz, decibels(error / power));
        CHECK(decibels(error / power) < -50);
    }
}

/** What a 12-bit receiver at 2 MS/s hears from a time on, in full scales and less its DC. */
std::vector<Complex> listen(Seconds from_s, double duration_s) {
    Receiver receiver(LISTENER, 12);
    receiver.start(from_s, tuned(2e6));
    std::vector<int16_t> iq(2 * static_cast<int>(duration_s * 2e6));
    receiver.render(0, iq.size() / 2, iq.data());
    std::vector<Complex> samples;
    for (size_t n = 0; n < iq.size(); n += 2) {
        samples.push_back(Complex(iq[n], iq[n + 1]) / 2048.0 - Complex(0.010, -0.006));
    }
    return samples;
}

/** The level of the line at a frequency, in dBFS. */
double line_dbfs(const std::vector<Complex>& samples, double hz) {
    Complex sum;
    for (size_t n = 0; n < samples.size(); n++) sum += samples[n] * turn(-hz * n / 2e6);
    return decibels(std::norm(sum / (1.0 * samples.size())));
}

/** The carrier's stray phase at each sample of a steady broadcast, from its start; ppm must be 0. */
std::vector<double> stray_rad(const Broadcast& broadcast, const Oscillator& listener) {
    Path path(SENDER);
    std::vector<double> phases;
    for (int piece = 0; piece < 35; piece++) {
        Field field{broadcast.start_s + piece * 1e-3L, 2000, {}, {}};
        path.add_to(field, tuned(2e6), listener);
        for (int n = 0; n < field.count; n++) phases.push_back(std::atan2(field.im[n], field.re[n]));
    }
    return phases;
}

double frequency_hz(const std::vector<double>& phases, double at_s, double span_s) {
    const double turned = phases[std::lround((at_s + span_s / 2) * 2e6)] -
                          phases[std::lround((at_s - span_s / 2) * 2e6)];
    return std::remainder(turned, 2 * M_PI) / (2 * M_PI * span_s);
}

void leak_and_image_lie_about_the_senders_carrier() {
    const Broadcast broadcast(tuned(2e6, 100e3), {250e3});
    const auto keyed = listen(broadcast.start_s + 0.002, 0.03);
    CHECK_NEAR(line_dbfs(keyed, 350e3), -20, 0.1);
    CHECK_NEAR(line_dbfs(keyed, 100e3), -20 - 22, 0.2);
    CHECK_NEAR(line_dbfs(keyed, -150e3), -20 - 27, 0.2);
    CHECK(line_dbfs(listen(broadcast.start_s - 0.031, 0.03), 100e3) < -80);
}

void high_pass_has_one_pole() {
    const Broadcast broadcast(tuned(2e6), {200, -1000, 4000, 100e3});
    const auto heard = listen(broadcast.start_s + 0.002, 0.03);
    for (const double hz : broadcast.tones_hz) {
        CHECK_NEAR(line_dbfs(heard, hz), -26 + decibels(hz * hz / (hz * hz + 1e6)), 0.3);
    }
}

void carrier_settles_after_keying() {
    const Broadcast broadcast(tuned(2e6), {0});
    const auto phases = stray_rad(broadcast, Oscillator::of(LISTENER));
    const auto late_s = static_cast<double>(broadcast.start_s - broadcast.keyed_s);
    for (const double at_s : {0.2e-3, 1e-3, 3e-3, 20e-3}) {
        CHECK_NEAR(frequency_hz(phases, at_s, 64e-6), 5e3 * std::exp(-(at_s + late_s) / 1e-3), 30);
    }
}

void phase_noise_of_both_radios_adds() {
    const Broadcast broadcast(tuned(2e6), {0});
    const auto phases = stray_rad(broadcast, Oscillator::of(LISTENER));
    double power = 0, shared = 0;
    for (size_t n = 100; n < phases.size(); n++) {
        power += phases[n] * phases[n];
        shared += phases[n] * phases[n - 80];
    }
    CHECK_NEAR(std::sqrt(power / phases.size()) * 180 / M_PI, 2 * M_SQRT2, 0.25);
    CHECK_NEAR(shared / power, 0, 0.1);  // 40 microseconds are five of the loop's time constants
}

void carrier_drifts_as_the_radio_warms() {
    const Broadcast broadcast(tuned(2e6), {0});
    Oscillator listener = Oscillator::of(LISTENER);
    listener.cold_s -= 120;
    const double expected_hz = 2e-6 * CARRIER_HZ * (1 - std::exp(-1));
    CHECK_NEAR(frequency_hz(stray_rad(broadcast, listener), 0.01, 200e-6), expected_hz, 10);
}

void a_stream_starts_with_junk() {
    const auto heard = listen(now_s() - 1, 0.003);
    CHECK(std::abs(heard[0]) > 0.98);
    CHECK_NEAR(std::abs(heard[1000]), 2 * std::exp(-3.8), 0.002);
    for (size_t n = 2000; n < heard.size(); n++) CHECK(std::abs(heard[n]) < 0.002);
}

void an_echo_ripples_the_band() {
    const Broadcast broadcast(tuned(2e6), {125e3, 375e3});
    const auto heard = listen(broadcast.start_s + 0.002, 0.03);
    CHECK_NEAR(line_dbfs(heard, 125e3), -23 + 2 * decibels(1.5), 0.1);
    CHECK_NEAR(line_dbfs(heard, 375e3), -23 + 2 * decibels(0.5), 0.1);
}

void others_take_their_share_of_the_time() {
    const auto heard = listen(1000, 1);
    double busy = 0, busy_power = 0;
    for (size_t run = 0; run + 256 <= heard.size(); run += 256) {
        double power = 0;
        for (size_t n = run; n < run + 256; n++) power += std::norm(heard[n]) / 256;
        if (decibels(power) < -30) continue;
        busy++;
        busy_power += power;
    }
    CHECK_NEAR(busy * 256 / heard.size(), 0.3, 0.05);
    CHECK_NEAR(decibels(busy_power / busy), -20 + 6, 0.2);
}

void bursts_bridge_only_short_gaps() {
    const EventLog log(SENDER);
    Transmitter transmitter(SENDER, log);
    transmitter.tune(tuned(2e6));
    std::vector<int16_t> iq(2 * 10000);
    for (const int n : {1000, 1300, 1599, 3000, 3199}) iq[2 * n + 1] = 1;
    transmitter.queue(iq.data(), 10000);
    CHECK(eventually([&] { return transmitter.ran_dry(); }));
    transmitter.log_bursts();
    CHECK(events("hackrf1 burst").size() == 2);
    CHECK_NEAR(air_time_s("hackrf1"), 800 / 2e6, 2e-6);
}

}  // namespace

int main(int argc, char** argv) {
    return run_case(argc, argv,
                    {CASE(tone_follows_the_level_plan), CASE(gains_add_clip_and_drown),
                     CASE(nothing_aliases_into_the_band), CASE(resampling_error_is_small),
                     CASE(leak_and_image_lie_about_the_senders_carrier),
                     CASE(high_pass_has_one_pole), CASE(carrier_settles_after_keying),
                     CASE(phase_noise_of_both_radios_adds), CASE(carrier_drifts_as_the_radio_warms),
                     CASE(a_stream_starts_with_junk), CASE(an_echo_ripples_the_band),
                     CASE(others_take_their_share_of_the_time), CASE(bursts_bridge_only_short_gaps)});
}
