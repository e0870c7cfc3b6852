// The module, seen through the real SoapySDR.
#include <SoapySDR/Device.hpp>
#include <complex>

#include "test/harness.h"

namespace {

constexpr int TX = SOAPY_SDR_TX;
constexpr int RX = SOAPY_SDR_RX;
constexpr long PATIENCE_US = 5000000;
using Samples = std::vector<std::complex<float>>;

struct Radio {
    explicit Radio(const std::string& args, double rate_hz = 2e6)
        : device(SoapySDR::Device::make("driver=emulated," + args)) {
        device->setSampleRate(RX, 0, rate_hz);
    }
    ~Radio() { SoapySDR::Device::unmake(device); }

    void start(int direction, const char* format = "CF32") {
        streams[direction] = device->setupStream(direction, format);
        CHECK(device->activateStream(streams[direction]) == 0);
    }
    int read(void* samples, size_t count) {
        return device->readStream(streams[RX], &samples, count, flags, time_ns, PATIENCE_US);
    }
    int write(const Samples& samples, int wanted_flags = 0) {
        const void* data = samples.data();
        flags = wanted_flags;
        return device->writeStream(streams[TX], &data, samples.size(), flags, 0, PATIENCE_US);
    }
    int status() {
        size_t mask = 0;
        return device->readStreamStatus(streams[TX], mask, flags, time_ns, PATIENCE_US);
    }

    SoapySDR::Device* device;
    SoapySDR::Stream* streams[2] = {};
    int flags = 0;
    long long time_ns = 0;
};

/** Sends a short carrier at -12 dBFS until one is heard whole, and returns its level. */
template <typename T>
double heard_dbfs(Radio& sender, Radio& listener, double full_scale) {
    const Samples carrier(16000, 0.25f);
    std::vector<T> iq(2 * 1000);
    double level_dbfs = 0;
    CHECK(eventually([&] {
        CHECK(sender.write(carrier, SOAPY_SDR_END_BURST) == 16000);
        for (int block = 0, loud_blocks = 0; block < 300; block++) {
            if (listener.read(iq.data(), 1000) != 1000) return false;
            double power = 0;
            for (const T value : iq) power += std::pow(value / full_scale, 2) / 1000;
            level_dbfs = 10 * std::log10(power);
            loud_blocks = level_dbfs > -30 ? loud_blocks + 1 : 0;
            if (loud_blocks == 2) return true;
        }
        return false;
    }));
    return level_dbfs;
}

void half_duplex_reaches_receive_only() {
    Radio sender("serial=1", 8e6), listener("serial=2,kind=rx-only", 2.4e6);
    sender.device->setFrequency(TX, 0, 915.3e6);
    listener.device->setFrequency(RX, 0, 915e6);
    listener.device->setGain(RX, 0, "TUNER", 25);
    listener.start(RX, "CS8");
    sender.start(TX);
    CHECK_NEAR(heard_dbfs<int8_t>(sender, listener, 128), -20, 0.5);
}

void full_duplex_hears_itself() {
    Radio radio("serial=1,kind=full");
    radio.device->setFrequency(TX, 0, 915.3e6);
    radio.device->setFrequency(RX, 0, 915e6);
    CHECK(radio.device->getFrequency(TX, 0) == 915.3e6);
    radio.device->setGain(RX, 0, 36);
    radio.start(RX, "CS16");
    radio.start(TX);
    CHECK_NEAR(heard_dbfs<int16_t>(radio, radio, 2048), -20, 0.5);
}

void misuse_is_refused() {
    Radio half("serial=1"), listener("serial=2,kind=rx-only");
    CHECK(throws("busy", [] { Radio again("serial=1,kind=full"); }));
    CHECK(throws("unknown kind", [] { Radio odd("serial=1,kind=odd"); }));
    CHECK(throws("not found", [] { Radio third("serial=3"); }));
    CHECK(throws("no TX channel", [&] { listener.start(TX); }));
    CHECK(throws("out of range", [&] { listener.device->setSampleRate(RX, 0, 8e6); }));
    CHECK(throws("out of range", [&] { half.device->setFrequency(TX, 0, 7e9); }));
    CHECK(throws("out of range", [&] { half.device->setGain(TX, 0, 48); }));
    CHECK(throws("unknown gain", [&] { half.device->setGain(TX, 0, "AMP", 0); }));
    half.start(RX);
    CHECK(half.device->activateStream(half.device->setupStream(TX, "CS8")) < 0);
}

void bursts_end_underflow_or_are_discarded() {
    Radio radio("serial=1");
    radio.start(TX);
    CHECK(radio.write(Samples(100, 0.25f), SOAPY_SDR_END_BURST) == 100);
    CHECK(radio.status() == 0 && radio.flags == SOAPY_SDR_END_BURST);
    CHECK(events("soapy1 underrun").empty());
    CHECK(radio.write(Samples(100, 0.25f)) == 100);
    CHECK(radio.status() == SOAPY_SDR_UNDERFLOW && events("soapy1 underrun").size() == 1);
    CHECK(eventually([] { return std::abs(air_time_s("soapy1") - 1e-4) < 1e-5; }));

    const Samples block(65536, 0.25f);
    const auto start_s = lowcrest::now_s();
    for (int n = 0; n < 8; n++) CHECK(radio.write(block) == 65536);
    CHECK(radio.device->deactivateStream(radio.streams[TX]) == 0);
    CHECK(air_time_s("soapy1") < lowcrest::now_s() - start_s + 1e-4);
}

void late_reader_overflows() {
    Radio radio("serial=1", 20e6);
    Samples samples(100);
    radio.start(RX);
    sleep_s(0.05);
    CHECK(radio.read(samples.data(), 100) == SOAPY_SDR_OVERFLOW);
    CHECK(eventually([&] { return radio.read(samples.data(), 100) == 100; }));
}

void injected_faults_are_reported() {
    Radio radio("serial=1,kind=full");
    Samples samples(1000);
    radio.start(RX);
    radio.start(TX);
    size_t overflows = 0, timeouts[2] = {}, partial[2] = {};
    for (int n = 0; n < 200; n++) {
        const int results[] = {radio.write(samples), radio.read(samples.data(), 1000)};
        overflows += results[RX] == SOAPY_SDR_OVERFLOW;
        for (const int direction : {TX, RX}) {
            timeouts[direction] += results[direction] == SOAPY_SDR_TIMEOUT;
            partial[direction] += results[direction] > 0 && results[direction] < 1000;
        }
    }
    CHECK(timeouts[TX] > 10 && timeouts[RX] > 10 && partial[TX] > 10 && partial[RX] > 10);
    CHECK(events("soapy1 overrun injected").size() >= 3);
    CHECK(overflows == events("soapy1 overrun").size());
}

void unplug_fails_every_call() {
    {
        Radio radio("serial=1,kind=full");
        Samples samples(1000);
        radio.start(TX);
        radio.streams[RX] = radio.device->setupStream(RX, "CF32");
        CHECK(radio.read(samples.data(), 1000) == SOAPY_SDR_STREAM_ERROR);
        CHECK(radio.write(samples) == SOAPY_SDR_STREAM_ERROR);
        CHECK(throws("disconnected", [&] { radio.device->setFrequency(RX, 0, 915e6); }));
    }
    CHECK(events("soapy1 unplug").size() == 1);
    CHECK(SoapySDR::Device::enumerate("driver=emulated").size() == 1);
}

void real_hackrf_module_hears_the_emulated_radio() {
    Radio sender("serial=1"), listener("serial=2");
    SoapySDR::Device::unmake(listener.device);
    listener.device = SoapySDR::Device::make("driver=hackrf,serial=2");
    listener.device->setSampleRate(RX, 0, 2e6);
    listener.device->setFrequency(RX, 0, 915e6);
    sender.device->setFrequency(TX, 0, 915.3e6);
    listener.start(RX, "CS8");
    listener.device->setGain(RX, 0, "AMP", 0);
    listener.device->setGain(RX, 0, "LNA", 16);
    listener.device->setGain(RX, 0, "VGA", 20);
    sender.start(TX);
    CHECK_NEAR(heard_dbfs<int8_t>(sender, listener, 128), -20, 0.5);
    listener.device->closeStream(listener.streams[RX]);
}

void cycles_leak_nothing() {
    const long before = resources_in_use();
    for (int cycle = 0; cycle < 100; cycle++) {
        Radio radio("serial=1,kind=full");
        radio.start(TX);
        radio.start(RX);
        CHECK(radio.write(Samples(100, 0.25f)) == 100);
    }
    CHECK(eventually([&] { return resources_in_use() == before; }));
}

}  // namespace

int main(int argc, char** argv) {
    return run_case(argc, argv,
                    {CASE(half_duplex_reaches_receive_only), CASE(full_duplex_hears_itself),
                     CASE(misuse_is_refused), CASE(bursts_end_underflow_or_are_discarded),
                     CASE(late_reader_overflows), CASE(injected_faults_are_reported),
                     CASE(unplug_fails_every_call),
                     CASE(real_hackrf_module_hears_the_emulated_radio), CASE(cycles_leak_nothing)});
}
