#include <SoapySDR/Formats.h>
#include <SoapySDR/Logger.h>

#include "soapy/device.h"

namespace lowcrest {
namespace {

Seconds deadline_after(long timeout_us) { return now_s() + timeout_us * 1e-6L; }

}  // namespace

EmulatedDevice::Names EmulatedDevice::getStreamFormats(int direction, size_t channel) const {
    require_channel(direction, channel);
    return {SOAPY_SDR_CS8, SOAPY_SDR_CS16, SOAPY_SDR_CF32};
}

std::string EmulatedDevice::getNativeStreamFormat(int direction, size_t channel,
                                                  double& full_scale) const {
    require_channel(direction, channel);
    full_scale = 1 << (kind_.converter_bits - 1);
    return kind_.converter_bits > 8 ? SOAPY_SDR_CS16 : SOAPY_SDR_CS8;
}

SoapySDR::Stream* EmulatedDevice::setupStream(int direction, const std::string& format,
                                              const std::vector<size_t>& channels,
                                              const SoapySDR::Kwargs& args) {
    require_channel(direction, channels.empty() ? 0 : channels[0]);
    if (channels.size() > 1) throw std::runtime_error("this radio has one channel: use channel 0");
    require_attached();
    const std::lock_guard lock(mutex_);
    Side& side = sides_[direction];
    if (side.stream) throw std::runtime_error("this direction has a stream: close that one first");
    int64_t queue_samples = kind_.queue_samples[direction];
    if (const auto depth = args.find(kind_.queue_argument); depth != args.end()) {
        queue_samples = std::stoll(depth->second) * kind_.queue_unit_samples;
    }
    if (!kind_.queue_argument.empty()) {
        hardware_.log.write(direction == SOAPY_SDR_TX ? "queue tx" : "queue rx", queue_samples);
    }
    if (direction == SOAPY_SDR_TX) {
        side.stream = std::make_unique<TransmitStream>(hardware_, format, queue_samples);
        if (kind_.unmuted_gain_db) {
            const GainStage& stage = kind_.transmit_gains[0];
            side.gain_settings[stage.name] = *kind_.unmuted_gain_db;
            hardware_.log.write(stage.event, *kind_.unmuted_gain_db);
        }
    } else {
        side.stream = std::make_unique<ReceiveStream>(hardware_, format, queue_samples);
    }
    return reinterpret_cast<SoapySDR::Stream*>(&side);
}

void EmulatedDevice::closeStream(SoapySDR::Stream* stream) {
    const std::lock_guard lock(mutex_);
    const int direction = direction_of(stream);
    stop(direction);
    sides_[direction].stream.reset();
}

int EmulatedDevice::activateStream(SoapySDR::Stream* stream, int flags, long long, size_t count) {
    if (flags != 0 || count != 0) return SOAPY_SDR_NOT_SUPPORTED;
    const std::lock_guard lock(mutex_);
    const int direction = direction_of(stream);
    if (hardware_.unplugged()) return SOAPY_SDR_STREAM_ERROR;
    if (is_active(direction)) return 0;
    if (!kind_.full_duplex && is_active(1 - direction)) {
        SoapySDR_log(SOAPY_SDR_ERROR, "this radio is half duplex: deactivate the other stream");
        return SOAPY_SDR_STREAM_ERROR;
    }
    sides_[direction].stream->activate(tuning(direction));
    log_mode();
    return 0;
}

int EmulatedDevice::deactivateStream(SoapySDR::Stream* stream, int flags, long long) {
    if (flags != 0) return SOAPY_SDR_NOT_SUPPORTED;
    const std::lock_guard lock(mutex_);
    const int direction = direction_of(stream);
    const Seconds returns_s = is_active(direction) ? sides_[direction].stream->stopped_s() : 0;
    stop(direction);
    // As on a Lime, other settings wait meanwhile, and reads do not.
    std::this_thread::sleep_for(std::chrono::duration<Seconds>(returns_s - now_s()));
    return hardware_.unplugged() ? SOAPY_SDR_STREAM_ERROR : 0;
}

int EmulatedDevice::readStream(SoapySDR::Stream* stream, void* const* buffers, size_t count,
                               int& flags, long long&, long timeout_us) {
    flags = 0;
    if (direction_of(stream) != SOAPY_SDR_RX) return SOAPY_SDR_NOT_SUPPORTED;
    return static_cast<ReceiveStream&>(*sides_[SOAPY_SDR_RX].stream)
        .read(buffers[0], count, deadline_after(timeout_us));
}

int EmulatedDevice::writeStream(SoapySDR::Stream* stream, const void* const* buffers, size_t count,
                                int& flags, long long, long timeout_us) {
    if (direction_of(stream) != SOAPY_SDR_TX || flags & SOAPY_SDR_HAS_TIME) {
        return SOAPY_SDR_NOT_SUPPORTED;
    }
    return static_cast<TransmitStream&>(*sides_[SOAPY_SDR_TX].stream)
        .write(count > 0 ? buffers[0] : nullptr, count, flags, deadline_after(timeout_us));
}

int EmulatedDevice::readStreamStatus(SoapySDR::Stream* stream, size_t& channel_mask, int& flags,
                                     long long&, long timeout_us) {
    flags = 0;
    channel_mask = 1;
    return sides_[direction_of(stream)].stream->read_status(flags, deadline_after(timeout_us));
}

int EmulatedDevice::direction_of(const SoapySDR::Stream* stream) const {
    for (const int direction : {SOAPY_SDR_TX, SOAPY_SDR_RX}) {
        const Side& side = sides_[direction];
        if (static_cast<const void*>(stream) == &side && side.stream) return direction;
    }
    throw std::runtime_error("that stream is closed, or belongs to another radio");
}

bool EmulatedDevice::is_active(int direction) const {
    return sides_[direction].stream && sides_[direction].stream->active();
}

void EmulatedDevice::stop(int direction) {
    if (!is_active(direction)) return;
    sides_[direction].stream->deactivate();
    if (!hardware_.unplugged()) log_mode();
}

void EmulatedDevice::log_mode() const {
    const std::string modes = std::string(is_active(SOAPY_SDR_TX) ? " tx" : "") +
                              (is_active(SOAPY_SDR_RX) ? " rx" : "");
    hardware_.log.write("mode" + (modes.empty() ? " off" : modes));
}

}  // namespace lowcrest
