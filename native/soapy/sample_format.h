#pragma once

#include <cstdint>
#include <string>

namespace lowcrest {

/**
 * Converts between a client's samples and a converter's. Full scale is 1.0 in CF32 and 128 in
 * CS8. In CS16 it is 2048 on a 12-bit radio, whose native format that is, and 32768 otherwise.
 */
class SampleFormat {
public:
    /** Throws std::runtime_error unless the name is CF32, CS16 or CS8. */
    SampleFormat(const std::string& name, int converter_bits);

    void from_counts(const int16_t* iq, int64_t count, void* samples) const;
    /** Rounds and clips to the converter's bits, then scales for the air. */
    void to_air(const void* samples, int64_t count, int16_t* iq) const;

private:
    enum class Type { cf32, cs16, cs8 };

    Type type_;
    int converter_bits_;
    float counts_per_unit_;
};

}  // namespace lowcrest
