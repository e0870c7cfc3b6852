#pragma once

#include <SoapySDR/Device.hpp>
#include <map>
#include <memory>

#include "soapy/streams.h"

namespace lowcrest {

/** An emulated radio behind SoapySDR's interface. It has one channel in each direction. */
class EmulatedDevice : public SoapySDR::Device {
public:
    using Names = std::vector<std::string>;

    EmulatedDevice(RadioId radio, const Kind& kind);
    ~EmulatedDevice() override;

    std::string getDriverKey() const override { return kind_.driver_key; }
    std::string getHardwareKey() const override { return kind_.name; }
    SoapySDR::Kwargs getHardwareInfo() const override;
    size_t getNumChannels(int direction) const override;
    bool getFullDuplex(int, size_t) const override { return kind_.full_duplex; }

    Names listAntennas(int direction, size_t channel) const override;
    void setAntenna(int direction, size_t channel, const std::string& name) override;
    std::string getAntenna(int direction, size_t channel) const override;

    using Device::getGain;
    using Device::getGainRange;
    Names listGains(int direction, size_t channel) const override;
    void setGain(int direction, size_t channel, double gain_db) override;
    void setGain(int direction, size_t channel, const std::string& name, double gain_db) override;
    double getGain(int direction, size_t channel, const std::string& name) const override;
    SoapySDR::Range getGainRange(int direction, size_t channel,
                                 const std::string& name) const override;

    using Device::getFrequency;
    using Device::getFrequencyRange;
    using Device::setFrequency;
    Names listFrequencies(int, size_t) const override { return {"RF"}; }
    void setFrequency(int direction, size_t channel, const std::string& name, double frequency_hz,
                      const SoapySDR::Kwargs& args) override;
    double getFrequency(int direction, size_t channel, const std::string& name) const override;
    SoapySDR::RangeList getFrequencyRange(int direction, size_t channel,
                                          const std::string& name) const override;

    void setSampleRate(int direction, size_t channel, double rate_hz) override;
    double getSampleRate(int direction, size_t channel) const override;
    SoapySDR::RangeList getSampleRateRange(int direction, size_t channel) const override;

    void setBandwidth(int direction, size_t channel, double bandwidth_hz) override;
    double getBandwidth(int direction, size_t channel) const override;
    SoapySDR::RangeList getBandwidthRange(int direction, size_t channel) const override;

    using Device::writeSetting;
    void writeSetting(const std::string& key, const std::string& value) override;

    Names getStreamFormats(int direction, size_t channel) const override;
    std::string getNativeStreamFormat(int direction, size_t channel,
                                      double& full_scale) const override;
    SoapySDR::Stream* setupStream(int direction, const std::string& format,
                                  const std::vector<size_t>& channels,
                                  const SoapySDR::Kwargs& args) override;
    void closeStream(SoapySDR::Stream* stream) override;
    size_t getStreamMTU(SoapySDR::Stream*) const override { return kind_.mtu_samples; }
    int activateStream(SoapySDR::Stream* stream, int flags, long long time_ns,
                       size_t count) override;
    int deactivateStream(SoapySDR::Stream* stream, int flags, long long time_ns) override;
    int readStream(SoapySDR::Stream* stream, void* const* buffers, size_t count, int& flags,
                   long long& time_ns, long timeout_us) override;
    int writeStream(SoapySDR::Stream* stream, const void* const* buffers, size_t count, int& flags,
                    long long time_ns, long timeout_us) override;
    int readStreamStatus(SoapySDR::Stream* stream, size_t& channel_mask, int& flags,
                         long long& time_ns, long timeout_us) override;

private:
    /** The settings and stream of one direction. Its address is the client's stream handle. */
    struct Side {
        double frequency_hz = 100e6;
        double bandwidth_hz = 0;  // 0: follows the rate
        std::map<std::string, double> gain_settings;
        std::unique_ptr<Stream> stream;
    };

    void require_channel(int direction, size_t channel) const;
    void require_setting(const std::string& what, double value, const SoapySDR::Range& range) const;
    void require_attached() const;
    const std::vector<GainStage>& gain_stages(int direction) const;
    const GainStage& gain_stage(int direction, size_t channel, const std::string& name) const;
    void set_hertz(int direction, double Side::*setting_hz, const char* event, double value_hz);
    Tuning tuning(int direction) const;
    void retune();

    int direction_of(const SoapySDR::Stream* stream) const;
    bool is_active(int direction) const;
    void stop(int direction);
    void log_mode() const;

    const Kind& kind_;
    Claim claim_;
    Hardware hardware_;
    mutable std::mutex mutex_;
    double rate_hz_ = 2e6;
    Side sides_[2];  // by SOAPY_SDR_TX and SOAPY_SDR_RX
};

}  // namespace lowcrest
