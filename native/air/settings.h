#pragma once

#include <cstdint>
#include <string>

namespace lowcrest {

/** A level at which nothing is left. */
constexpr double OFF_DB = -300;

/** One echo beside the direct path. */
struct Multipath {
    double delay_s = 0;  // 0: none
    double level_db = -6;
    double doppler_hz = 0;
};

/** Other users of the band, whose bursts are noise to a receiver. */
struct Others {
    double share = 0;  // of the time
    double level_db = 10;
    double burst_s = 2e-3;
};

/** What LOWCREST_EMULATE asks of this process. */
struct Settings {
    double snr_db = 25;
    double crystal_ppm = 20;
    double leak_dbc = -30;
    double image_db = -35;
    double high_pass_hz = 1e3;
    double settling_s = 0.3e-3;
    double junk_s = 1e-3;
    double phase_noise_degrees = 0.6;
    double drift_ppm = 0.5;
    Multipath multipath;
    Others others;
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
