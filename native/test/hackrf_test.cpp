// The stand-in USB layer, seen through the real libhackrf.
#include <libhackrf/hackrf.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cstring>

#include "test/harness.h"

namespace {

constexpr int BUFFER_BYTES = 262144;

struct Radio {
    explicit Radio(const char* serial, double rate_hz = 8e6) {
        CHECK(hackrf_init() == 0 && hackrf_open_by_serial(serial, &device) == 0);
        CHECK(hackrf_set_sample_rate(device, rate_hz) == 0);
    }
    ~Radio() { hackrf_close(device); }

    static int on_buffer(hackrf_transfer* transfer, void* context) {
        Radio& radio = *static_cast<Radio*>(context);
        const int result = radio.action(transfer);
        radio.buffers++;
        return result;
    }
    void receive() {
        const auto callback = [](hackrf_transfer* t) { return on_buffer(t, t->rx_ctx); };
        CHECK(hackrf_start_rx(device, callback, this) == 0);
    }
    void transmit() {
        const auto callback = [](hackrf_transfer* t) {
            std::memset(t->buffer, 20, t->buffer_length);
            t->valid_length = t->buffer_length;
            return on_buffer(t, t->tx_ctx);
        };
        CHECK(hackrf_start_tx(device, callback, this) == 0);
    }
    void await_buffers(int count) {
        CHECK(eventually([&] { return buffers >= count; }));
    }
    size_t shortfalls() {
        hackrf_m0_state state{};
        CHECK(hackrf_get_m0_state(device, &state) == 0);
        return state.num_shortfalls;
    }

    hackrf_device* device = nullptr;
    std::atomic<int> buffers{0};
    std::function<int(hackrf_transfer*)> action = [](hackrf_transfer*) { return 0; };
};

int open_result(const char* serial) {
    hackrf_device* device = nullptr;
    CHECK(hackrf_init() == 0);
    const int result = hackrf_open_by_serial(serial, &device);
    if (result == 0) hackrf_close(device);
    return result;
}

void flush_sends_everything_and_leaves_the_mode() {
    Radio radio("1");
    std::atomic<bool> flushed{false};
    radio.action = [&](hackrf_transfer*) { return radio.buffers < 5 ? 0 : -1; };
    hackrf_enable_tx_flush(
        radio.device, [](void* flag, int done) { *static_cast<std::atomic<bool>*>(flag) = done; },
        &flushed);
    radio.transmit();
    CHECK(eventually([&] { return flushed.load(); }));
    CHECK(events("hackrf1 mode ").back() == "tx");
    CHECK(hackrf_stop_tx(radio.device) == 0);
    CHECK_NEAR(air_time_s("hackrf1"), 5 * BUFFER_BYTES / 2 / 8e6, 2e-5);
}

void stop_discards_the_queue_and_clears_switches() {
    Radio radio("1", 2e6);
    CHECK(hackrf_set_amp_enable(radio.device, 1) == 0);
    CHECK(hackrf_set_antenna_enable(radio.device, 1) == 0);
    const auto start_s = lowcrest::now_s();
    radio.transmit();
    sleep_s(0.02);
    CHECK(hackrf_stop_tx(radio.device) == 0);
    CHECK(air_time_s("hackrf1") > 0.01 && air_time_s("hackrf1") < lowcrest::now_s() - start_s);
    CHECK(events("hackrf1 amp ").back() == "0" && events("hackrf1 bias ").back() == "0");
    CHECK(events("hackrf1 mode ").back() == "off");
}

void killed_owner_frees_the_radio_but_not_its_mode() {
    const pid_t owner = fork();
    CHECK(owner >= 0);
    if (owner == 0) {
        Radio radio("1");
        radio.transmit();
        sleep_s(20);
        std::_Exit(0);
    }
    const bool transmitting = eventually([] { return !events("hackrf1 mode tx").empty(); });
    const int while_held = open_result("1");
    kill(owner, SIGKILL);
    waitpid(owner, nullptr, 0);
    CHECK(transmitting && while_held == HACKRF_ERROR_LIBUSB);
    CHECK(std::strcmp(hackrf_error_name(HACKRF_ERROR_LIBUSB), "Resource busy") == 0);
    CHECK(events("hackrf1 mode off").empty());
    const Radio radio("1");
    CHECK(open_result("1") == HACKRF_ERROR_LIBUSB && open_result("2") == 0);
}

void stalled_client_causes_shortfalls() {
    Radio radio("1");
    radio.action = [&](hackrf_transfer*) {
        if (radio.buffers == 5) sleep_s(0.1);
        return 0;
    };
    radio.receive();
    radio.await_buffers(12);
    CHECK(hackrf_stop_rx(radio.device) == 0);
    CHECK(radio.shortfalls() > 0 && radio.shortfalls() == events("hackrf1 overrun natural").size());
    radio.buffers = 0;
    radio.transmit();
    radio.await_buffers(8);
    CHECK(hackrf_stop_tx(radio.device) == 0);
    CHECK(radio.shortfalls() > 0 && radio.shortfalls() == events("hackrf1 underrun").size());
}

void injected_overruns_are_counted() {
    Radio radio("2");
    radio.receive();
    CHECK(eventually([] { return events("hackrf2 overrun injected 777").size() >= 3; }));
    CHECK(hackrf_stop_rx(radio.device) == 0);
    CHECK(radio.shortfalls() == events("hackrf2 overrun").size());
}

void short_and_late_buffers_keep_streaming() {
    Radio radio("1");
    radio.action = [](hackrf_transfer* transfer) {
        CHECK(transfer->valid_length > 0 && transfer->valid_length < BUFFER_BYTES);
        return 0;
    };
    radio.receive();
    radio.await_buffers(10);
    CHECK(hackrf_is_streaming(radio.device) == HACKRF_TRUE);
}

void unplug_ends_the_stream() {
    {
        Radio radio("1");
        radio.transmit();
        CHECK(eventually([&] { return hackrf_is_streaming(radio.device) != HACKRF_TRUE; }));
        CHECK(hackrf_set_freq(radio.device, 915000000) == HACKRF_ERROR_LIBUSB);
        CHECK(hackrf_stop_tx(radio.device) == HACKRF_ERROR_LIBUSB);
    }
    CHECK(events("hackrf1 unplug").size() == 1 && air_time_s("hackrf1") <= 0.2);
    CHECK(open_result("1") == HACKRF_ERROR_NOT_FOUND && open_result("2") == 0);
}

void cycles_leak_nothing() {
    const long before = resources_in_use();
    for (int cycle = 0; cycle < 100; cycle++) {
        Radio sender("1"), listener("2");
        sender.transmit();
        listener.receive();
        if (cycle % 20 == 0) listener.await_buffers(1);
    }
    CHECK(eventually([&] { return resources_in_use() == before; }));
}

}  // namespace

int main(int argc, char** argv) {
    return run_case(argc, argv,
                    {CASE(flush_sends_everything_and_leaves_the_mode),
                     CASE(stop_discards_the_queue_and_clears_switches),
                     CASE(killed_owner_frees_the_radio_but_not_its_mode),
                     CASE(stalled_client_causes_shortfalls), CASE(injected_overruns_are_counted),
                     CASE(short_and_late_buffers_keep_streaming), CASE(unplug_ends_the_stream),
                     CASE(cycles_leak_nothing)});
}
