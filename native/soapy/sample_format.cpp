#include "soapy/sample_format.h"

#include <SoapySDR/Formats.h>

#include <stdexcept>

namespace lowcrest {
namespace {

template <typename T>
void scale_counts(const int16_t* counts, int64_t length, float scale, void* samples) {
    T* __restrict values = static_cast<T*>(samples);
    for (int64_t n = 0; n < length; n++) values[n] = static_cast<T>(counts[n] * scale);
}

template <typename T>
void quantise(const void* samples, int64_t length, float scale, int bits, int16_t* __restrict iq) {
    const T* values = static_cast<const T*>(samples);
    const int full_scale = 1 << (bits - 1);
    const float top = 2.0f * full_scale - 1;
    for (int64_t n = 0; n < length; n++) {
        // Made positive first, so that truncation rounds to nearest. A NaN clips too.
        const float raised = values[n] * scale + (full_scale + 0.5f);
        const float floored = raised > 0 ? raised : 0;
        const auto level = static_cast<int>(floored < top ? floored : top);
        iq[n] = static_cast<int16_t>((level << (16 - bits)) - 32768);
    }
}

}  // namespace

SampleFormat::SampleFormat(const std::string& name, int converter_bits)
    : converter_bits_(converter_bits) {
    const auto full_scale_counts = static_cast<float>(1 << (converter_bits - 1));
    if (name == SOAPY_SDR_CF32) {
        type_ = Type::cf32;
        counts_per_unit_ = full_scale_counts;
    } else if (name == SOAPY_SDR_CS16) {
        type_ = Type::cs16;
        counts_per_unit_ = converter_bits > 8 ? 1 : full_scale_counts / 32768;
    } else if (name == SOAPY_SDR_CS8) {
        type_ = Type::cs8;
        counts_per_unit_ = full_scale_counts / 128;
    } else {
        throw std::runtime_error("unknown stream format '" + name + "': use CF32, CS16 or CS8");
    }
}

void SampleFormat::from_counts(const int16_t* iq, int64_t count, void* samples) const {
    const auto convert = type_ == Type::cf32   ? scale_counts<float>
                         : type_ == Type::cs16 ? scale_counts<int16_t>
                                               : scale_counts<int8_t>;
    convert(iq, 2 * count, 1 / counts_per_unit_, samples);
}

void SampleFormat::to_air(const void* samples, int64_t count, int16_t* iq) const {
    const auto convert = type_ == Type::cf32   ? quantise<float>
                         : type_ == Type::cs16 ? quantise<int16_t>
                                               : quantise<int8_t>;
    convert(samples, 2 * count, counts_per_unit_, converter_bits_, iq);
}

}  // namespace lowcrest
