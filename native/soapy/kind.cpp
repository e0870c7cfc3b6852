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
    kind.unmuted_gain_db = kind.transmit_gains[0].range_db.maximum() - 10;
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

}  // namespace

const Kind& kind_named(const std::string& name) {
    // Never freed: a stream may still be running while the process exits.
    static const auto* kinds =
        new std::vector<Kind>{half_duplex(), full_duplex(), unmuting(), receive_only()};
    for (const Kind& kind : *kinds) {
        if (kind.name == name) return kind;
    }
    throw std::runtime_error("unknown kind '" + name + "': use half, full, unmuting or rx-only");
}

}  // namespace lowcrest
