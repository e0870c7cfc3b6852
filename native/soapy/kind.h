#pragma once

#include <SoapySDR/Types.hpp>
#include <optional>
#include <string>
#include <vector>

namespace lowcrest {

struct GainStage {
    std::string name;
    std::string event;
    SoapySDR::Range range_db;
};

/** The data sheet of one kind of emulated radio. */
struct Kind {
    std::string name;
    bool full_duplex;
    int converter_bits;
    int64_t mtu_samples;
    SoapySDR::Range frequency_hz;
    SoapySDR::Range rate_hz;
    SoapySDR::Range bandwidth_hz;
    std::vector<GainStage> transmit_gains;  // empty when there is no transmitter
    std::vector<GainStage> receive_gains;
    double middle_gain_db;
    /** The transmit gain that setting up a stream puts in force, whatever was set before. */
    std::optional<double> unmuted_gain_db;

    bool transmits() const { return !transmit_gains.empty(); }
};

/** The depth of each direction's queue, for every kind. */
constexpr int64_t QUEUE_SAMPLES = 524288;

/** Throws std::runtime_error for an unknown name. */
const Kind& kind_named(const std::string& name);

}  // namespace lowcrest
