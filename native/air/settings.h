#pragma once

#include <cstdint>
#include <string>

namespace lowcrest {

/** What LOWCREST_EMULATE asks of this process. */
struct Settings {
    double snr_db = 25;
    double crystal_ppm = 20;
    uint64_t seed = 1;
    int devices = 2;
    bool permission_denied = false;
    double overrun_period_s = 0;  // 0: never
    int64_t overrun_samples = 10000;
    double short_read_share = 0;
    double timeout_share = 0;
    bool amplifier = false;
    double unplug_after_s = -1;  // negative: never
};

/** Reads comma-separated key=value pairs; the last of a key wins. Throws std::runtime_error. */
Settings parse_settings(const std::string& text);

/** This process's settings, from its environment, which may change while no radio is open. */
const Settings& settings();

/** The path of a file in the folder that LOWCREST_AIR names. */
std::string air_path(const std::string& file_name);

}  // namespace lowcrest
