#pragma once

#include <SoapySDR/Types.hpp>
#include <optional>
#include <string>
#include <vector>

namespace lowcrest {

struct GainStage {
    std::string name;
    std::string event;
    /** As the driver states it. With no step, a setting is cut to a whole number. */
    SoapySDR::Range range;
    /** The true gain of each whole setting from the least; empty if settings are decibels. */
    std::vector<double> gains_db = {};

    double db_of(double setting) const {
        return gains_db.empty() ? setting : gains_db[static_cast<size_t>(setting - range.minimum())];
    }
};

/** Where a receive stream tells of lost samples. */
enum class Overruns { in_reads, in_status, untold };

/** The data sheet of one kind of emulated radio. */
struct Kind {
    std::string name;
    /** A kind that stands in for a real driver gives that driver's key. */
    std::string driver_key = "emulated";
    bool full_duplex;
    int converter_bits;
    int64_t mtu_samples;
    SoapySDR::Range frequency_hz;
    SoapySDR::Range rate_hz;
    SoapySDR::Range bandwidth_hz;
    /** What the driver lists, where that is not all that it takes. */
    std::vector<double> listed_rates_hz;
    std::vector<double> listed_bandwidths_hz;
    std::vector<GainStage> transmit_gains;  // empty when there is no transmitter
    std::vector<GainStage> receive_gains;
    double middle_gain_db;
    /** Above 4 GHz, a higher receive gain than this is ignored. */
    std::optional<double> most_gain_above_4_ghz_db;
    /** The transmit gain that setting up a stream puts in force, whatever was set before. */
    std::optional<double> unmuted_gain_db;

    /** By SOAPY_SDR_TX and SOAPY_SDR_RX. */
    int64_t queue_samples[2] = {524288, 524288};
    std::string bias_tee_settings[2];
    /** The stream argument that sets a queue's depth, and the samples in its unit. */
    std::string queue_argument;
    int64_t queue_unit_samples = 1;

    Overruns overruns = Overruns::in_reads;
    bool reports_underruns = true;
    /** Deactivating the transmitter returns only this long after its queue ran dry. */
    double stop_s = 0;
    /** Deactivating the receiver does not stop it, so its queue fills meanwhile. */
    bool receiver_runs_on = false;

    bool transmits() const { return !transmit_gains.empty(); }
};

/** Throws std::runtime_error for an unknown name. */
const Kind& kind_named(const std::string& name);

}  // namespace lowcrest
