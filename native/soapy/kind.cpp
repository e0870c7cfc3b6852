#include "soapy/kind.h"

#include <stdexcept>

namespace lowcrest {
namespace {

Kind half_duplex() {
    Kind kind{};
    kind.name = "half";
    kind.converter_bits = 8;
    kind.mtu_samples = 65536;
    kind.frequency_hz = {1e6, 6e9};
    kind.rate_hz = {2e6, 20e6};
    kind.bandwidth_hz = {1.75e6, 28e6};
    kind.transmit_gains = {{"VGA", "gain tx", {0, 47, 1}}};
    kind.receive_gains = {{"LNA", "gain lna", {0, 40, 8}}, {"VGA", "gain vga", {0, 62, 2}}};
    kind.middle_gain_db = 16 + 20;
    return kind;
}

Kind full_duplex() {
    Kind kind = half_duplex();
    kind.name = "full";
    kind.full_duplex = true;
    kind.converter_bits = 12;
    kind.mtu_samples = 16384;
    kind.frequency_hz = {70e6, 6e9};
    kind.rate_hz = {1e6, 20e6};
    kind.bandwidth_hz = {0.2e6, 28e6};
    return kind;
}

/** As a bladeRF 2.0, which opens muted, and is unmuted to 10 dB under its top gain by setupStream. */
Kind unmuting() {
    Kind kind = full_duplex();
    kind.name = "unmuting";
    kind.unmuted_gain_db = kind.transmit_gains[0].range.maximum() - 10;
    kind.driver_key = "bladeRF";
    kind.mtu_samples = 4096;
    kind.queue_samples[0] = kind.queue_samples[1] = 32 * 4096;
    kind.queue_argument = "buffers";
    kind.queue_unit_samples = 4096;
    kind.bias_tee_settings[0] = "biastee_tx";
    kind.bias_tee_settings[1] = "biastee_rx";
    kind.reports_underruns = false;
    kind.receiver_runs_on = true;
    return kind;
}

/** As a LimeSDR, whose stop joins a thread that waits 100 ms on its empty queue. */
Kind slow() {
    Kind kind = full_duplex();
    kind.name = "slow";
    kind.driver_key = "FX3";
    kind.mtu_samples = 8160;
    kind.queue_samples[0] = kind.queue_samples[1] = 4 << 20;
    kind.queue_argument = "bufferLength";
    kind.overruns = Overruns::in_status;
    kind.reports_underruns = false;
    kind.stop_s = 0.1;
    return kind;
}

/** As a Pluto, which queues four small buffers for sending, and reports no loss. */
Kind shallow() {
    Kind kind = full_duplex();
    kind.name = "shallow";
    kind.driver_key = "PlutoSDR";
    kind.mtu_samples = 4096;
    kind.queue_samples[0] = 4 * 4096;
    kind.listed_bandwidths_hz = {0.2e6, 1e6, 2e6, 3e6, 4e6, 5e6, 6e6, 7e6, 8e6, 9e6, 10e6};
    kind.receive_gains = {{"PGA", "gain pga", {0, 73}}};
    kind.most_gain_above_4_ghz_db = 62;
    kind.overruns = Overruns::untold;
    kind.reports_underruns = false;
    return kind;
}

/** As a USRP B200, which lists only the rates that divide its present clock. */
Kind clocked() {
    Kind kind = full_duplex();
    kind.name = "clocked";
    kind.driver_key = "b200";
    kind.listed_rates_hz = {1e6, 2e6, 4e6, 8e6, 16e6};
    return kind;
}

Kind receive_only() {
    Kind kind{};
    kind.name = "rx-only";
    kind.converter_bits = 8;
    kind.mtu_samples = 32768;
    kind.frequency_hz = {24e6, 1766e6};
    kind.rate_hz = {0.25e6, 2.4e6};
    kind.bandwidth_hz = {0.2e6, 8e6};
    kind.receive_gains = {{"TUNER", "gain tuner", {0, 50, 1}}};
    kind.middle_gain_db = 25;
    return kind;
}

/** As an SDRplay: IFGR is decibels taken away, and RFGR the state of the LNA. */
Kind reductions() {
    Kind kind = receive_only();
    kind.name = "reductions";
    kind.driver_key = "SDRplay";
    kind.converter_bits = 12;
    kind.rate_hz = {1e6, 10e6};
    kind.listed_bandwidths_hz = {0.2e6, 0.3e6, 0.6e6, 1.536e6, 5e6, 6e6, 7e6, 8e6};
    GainStage intermediate{"IFGR", "gain ifgr", {20, 59}};
    for (int setting = 20; setting <= 59; setting++) intermediate.gains_db.push_back(-setting);
    kind.receive_gains = {intermediate, {"RFGR", "gain rfgr", {0, 3}, {0, -7, -19, -26}}};
    kind.middle_gain_db = -40;
    kind.bias_tee_settings[1] = "biasT_ctrl";
    return kind;
}

/** As an Airspy: settings are indices into its tuner's uneven steps, here to the nearest dB. */
Kind indices() {
    Kind kind = receive_only();
    kind.name = "indices";
    kind.driver_key = "Airspy";
    kind.converter_bits = 12;
    kind.rate_hz = {1e6, 10e6};
    kind.receive_gains = {
        {"LNA", "gain lna", {0, 15}, {0, 1, 2, 6, 10, 11, 14, 17, 19, 22, 25, 26, 28, 29, 32, 34}},
        {"MIX", "gain mix", {0, 15}, {0, 1, 2, 3, 4, 5, 6, 9, 11, 12, 12, 14, 15, 16, 16, 15}},
        {"VGA", "gain vga", {0, 15}, {0, 3, 5, 8, 12, 16, 18, 20, 21, 24, 28, 31, 35, 38, 42, 46}}};
    kind.middle_gain_db = 36;
    kind.bias_tee_settings[1] = "biastee";
    return kind;
}

}  // namespace

const Kind& kind_named(const std::string& name) {
    // Never freed: a stream may still be running while the process exits.
    static const auto* kinds =
        new std::vector<Kind>{half_duplex(), full_duplex(), receive_only(), unmuting(), slow(),
                              shallow(),     clocked(),     reductions(),   indices()};
    std::string known;
    for (const Kind& kind : *kinds) {
        if (kind.name == name) return kind;
        known += (known.empty() ? "" : ", ") + kind.name;
    }
    throw std::runtime_error("unknown kind '" + name + "': use one of " + known);
}

}  // namespace lowcrest
