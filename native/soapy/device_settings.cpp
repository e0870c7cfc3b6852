#include <sstream>

#include "soapy/device.h"

namespace lowcrest {
namespace {

SoapySDR::RangeList stated(const SoapySDR::Range& taken, const std::vector<double>& listed) {
    SoapySDR::RangeList ranges;
    for (const double value : listed) ranges.emplace_back(value, value);
    return listed.empty() ? SoapySDR::RangeList{taken} : ranges;
}

}  // namespace

EmulatedDevice::EmulatedDevice(RadioId radio, const Kind& kind)
    : kind_(kind), claim_(radio.name()), hardware_(radio, kind) {
    for (const int direction : {SOAPY_SDR_TX, SOAPY_SDR_RX}) {
        for (const GainStage& stage : gain_stages(direction)) {
            sides_[direction].gain_settings[stage.name] = stage.range.minimum();
        }
    }
    hardware_.log.write("open");
}

EmulatedDevice::~EmulatedDevice() {
    stop(SOAPY_SDR_TX);
    stop(SOAPY_SDR_RX);
    hardware_.log.write("close");
}

SoapySDR::Kwargs EmulatedDevice::getHardwareInfo() const {
    return {{"serial", std::to_string(hardware_.id.serial)}, {"kind", kind_.name}};
}

size_t EmulatedDevice::getNumChannels(int direction) const {
    return direction == SOAPY_SDR_RX || (direction == SOAPY_SDR_TX && kind_.transmits());
}

EmulatedDevice::Names EmulatedDevice::listAntennas(int direction, size_t channel) const {
    return {getAntenna(direction, channel)};
}

void EmulatedDevice::setAntenna(int direction, size_t channel, const std::string& name) {
    const std::string only = getAntenna(direction, channel);
    if (name != only) throw std::runtime_error("unknown antenna '" + name + "': use " + only);
}

std::string EmulatedDevice::getAntenna(int direction, size_t channel) const {
    require_channel(direction, channel);
    if (kind_.transmits() && !kind_.full_duplex) return "TX/RX";
    return direction == SOAPY_SDR_TX ? "TX" : "RX";
}

EmulatedDevice::Names EmulatedDevice::listGains(int direction, size_t channel) const {
    require_channel(direction, channel);
    Names names;
    for (const GainStage& stage : gain_stages(direction)) names.push_back(stage.name);
    return names;
}

void EmulatedDevice::setGain(int direction, size_t channel, double gain_db) {
    require_setting("gain", gain_db, getGainRange(direction, channel));
    Device::setGain(direction, channel, gain_db);
}

void EmulatedDevice::setGain(int direction, size_t channel, const std::string& name,
                             double gain_db) {
    const GainStage& stage = gain_stage(direction, channel, name);
    require_setting(name + " gain", gain_db, stage.range);
    const double stepped_db = gain_db - std::fmod(gain_db, std::max(1.0, stage.range.step()));
    const std::lock_guard lock(mutex_);
    if (direction == SOAPY_SDR_RX && sides_[direction].frequency_hz > 4e9 &&
        gain_db > kind_.most_gain_above_4_ghz_db.value_or(gain_db)) {
        return;
    }
    sides_[direction].gain_settings[name] = stepped_db;
    hardware_.log.write(stage.event, stepped_db);
    retune();
}

double EmulatedDevice::getGain(int direction, size_t channel, const std::string& name) const {
    const GainStage& stage = gain_stage(direction, channel, name);
    const std::lock_guard lock(mutex_);
    return sides_[direction].gain_settings.at(stage.name);
}

SoapySDR::Range EmulatedDevice::getGainRange(int direction, size_t channel,
                                             const std::string& name) const {
    return gain_stage(direction, channel, name).range;
}

void EmulatedDevice::setFrequency(int direction, size_t channel, const std::string& name,
                                  double frequency_hz, const SoapySDR::Kwargs&) {
    require_setting("frequency", frequency_hz, getFrequencyRange(direction, channel, name)[0]);
    set_hertz(direction, &Side::frequency_hz, "frequency", frequency_hz);
}

double EmulatedDevice::getFrequency(int direction, size_t channel, const std::string&) const {
    require_channel(direction, channel);
    const std::lock_guard lock(mutex_);
    return sides_[direction].frequency_hz;
}

SoapySDR::RangeList EmulatedDevice::getFrequencyRange(int direction, size_t channel,
                                                      const std::string& name) const {
    require_channel(direction, channel);
    if (name != "RF") throw std::runtime_error("unknown tuning element '" + name + "': use RF");
    return {kind_.frequency_hz};
}

void EmulatedDevice::setSampleRate(int direction, size_t channel, double rate_hz) {
    require_channel(direction, channel);
    require_setting("sample rate", rate_hz, kind_.rate_hz);
    const std::lock_guard lock(mutex_);
    rate_hz_ = rate_hz;
    hardware_.log.write("rate", rate_hz);
    retune();
}

double EmulatedDevice::getSampleRate(int direction, size_t channel) const {
    require_channel(direction, channel);
    const std::lock_guard lock(mutex_);
    return rate_hz_;
}

SoapySDR::RangeList EmulatedDevice::getSampleRateRange(int direction, size_t channel) const {
    require_channel(direction, channel);
    return stated(kind_.rate_hz, kind_.listed_rates_hz);
}

void EmulatedDevice::setBandwidth(int direction, size_t channel, double bandwidth_hz) {
    require_channel(direction, channel);
    require_setting("bandwidth", bandwidth_hz, kind_.bandwidth_hz);
    set_hertz(direction, &Side::bandwidth_hz, "filter", bandwidth_hz);
}

double EmulatedDevice::getBandwidth(int direction, size_t channel) const {
    require_channel(direction, channel);
    const std::lock_guard lock(mutex_);
    return tuning(direction).filter_hz;
}

SoapySDR::RangeList EmulatedDevice::getBandwidthRange(int direction, size_t channel) const {
    require_channel(direction, channel);
    return stated(kind_.bandwidth_hz, kind_.listed_bandwidths_hz);
}

void EmulatedDevice::writeSetting(const std::string& key, const std::string& value) {
    for (const int direction : {SOAPY_SDR_TX, SOAPY_SDR_RX}) {
        if (key != kind_.bias_tee_settings[direction]) continue;
        hardware_.log.write(std::string(value == "true" ? "bias 1" : "bias 0") +
                            (direction == SOAPY_SDR_TX ? " tx" : " rx"));
    }
}

void EmulatedDevice::require_channel(int direction, size_t channel) const {
    if (channel < getNumChannels(direction)) return;
    if (direction == SOAPY_SDR_TX && !kind_.transmits()) {
        throw std::runtime_error("this radio only receives: it has no TX channel");
    }
    throw std::runtime_error("no channel " + std::to_string(channel) + ": use channel 0");
}

void EmulatedDevice::require_setting(const std::string& what, double value,
                                     const SoapySDR::Range& range) const {
    require_attached();
    if (value >= range.minimum() && value <= range.maximum()) return;
    std::ostringstream message;
    message.precision(12);
    message << what << " " << value << " is out of range: use " << range.minimum() << " to "
            << range.maximum();
    throw std::runtime_error(message.str());
}

void EmulatedDevice::require_attached() const {
    if (!hardware_.unplugged()) return;
    throw std::runtime_error("emulated radio " + hardware_.id.name() + " was disconnected");
}

const std::vector<GainStage>& EmulatedDevice::gain_stages(int direction) const {
    return direction == SOAPY_SDR_TX ? kind_.transmit_gains : kind_.receive_gains;
}

const GainStage& EmulatedDevice::gain_stage(int direction, size_t channel,
                                            const std::string& name) const {
    require_channel(direction, channel);
    std::string known;
    for (const GainStage& stage : gain_stages(direction)) {
        if (stage.name == name) return stage;
        known += (known.empty() ? "" : " or ") + stage.name;
    }
    throw std::runtime_error("unknown gain '" + name + "': use " + known);
}

/** Only a full-duplex radio has a synthesiser and a filter for each direction. */
void EmulatedDevice::set_hertz(int direction, double Side::*setting_hz, const char* event,
                               double value_hz) {
    const std::lock_guard lock(mutex_);
    std::string line = std::string(event) + " " + std::to_string(std::llround(value_hz));
    sides_[direction].*setting_hz = value_hz;
    if (kind_.full_duplex) {
        line += direction == SOAPY_SDR_TX ? " tx" : " rx";
    } else {
        sides_[1 - direction].*setting_hz = value_hz;
    }
    hardware_.log.write(line);
    retune();
}

Tuning EmulatedDevice::tuning(int direction) const {
    const Side& side = sides_[direction];
    double gain_db = direction == SOAPY_SDR_RX ? -kind_.middle_gain_db : 0;
    for (const GainStage& stage : gain_stages(direction)) {
        gain_db += stage.db_of(side.gain_settings.at(stage.name));
    }
    return {side.frequency_hz, rate_hz_, side.bandwidth_hz > 0 ? side.bandwidth_hz : rate_hz_,
            gain_db};
}

void EmulatedDevice::retune() {
    for (const int direction : {SOAPY_SDR_TX, SOAPY_SDR_RX}) {
        if (is_active(direction)) sides_[direction].stream->tune(tuning(direction));
    }
}

}  // namespace lowcrest
