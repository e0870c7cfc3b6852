#include "air/settings.h"

#include <cmath>
#include <cstdlib>
#include <locale>
#include <map>
#include <mutex>
#include <sstream>
#include <stdexcept>
#include <vector>

namespace lowcrest {
namespace {

[[noreturn]] void reject(const std::string& pair, const std::string& cure) {
    throw std::runtime_error("LOWCREST_EMULATE: bad setting '" + pair + "': " + cure);
}

double number(const std::string& pair, const std::string& text, double least, double most) {
    std::istringstream in(text);
    in.imbue(std::locale::classic());  // the host process may use a decimal comma
    double value = 0;
    if (!(in >> value) || !in.eof() || value < least || value > most) {
        std::ostringstream cure;
        cure << "give a number from " << least << " to " << most;
        reject(pair, cure.str());
    }
    return value;
}

int64_t whole_number(const std::string& pair, const std::string& text, double least, double most) {
    const double value = number(pair, text, least, most);
    if (value != std::floor(value)) reject(pair, "give a whole number");
    return static_cast<int64_t>(value);
}

/** One number of a setting, and the values that it may take. */
struct Part {
    double* value;
    double least;
    double most;
};

/** Reads numbers with colons between them. Those at the end may be left out. */
void read_parts(const std::string& pair, const std::string& text, const std::vector<Part>& parts) {
    size_t from = 0;
    for (const Part& part : parts) {
        const size_t colon = &part == &parts.back() ? std::string::npos : text.find(':', from);
        *part.value = number(pair, text.substr(from, colon - from), part.least, part.most);
        if (colon == std::string::npos) return;
        from = colon + 1;
    }
}

/** Applies the pair if it sets a flaw of the radios or the air. Each of those can be "off". */
bool apply_flaw(const std::string& pair, const std::string& key, const std::string& value,
                Settings& to) {
    struct Flaw {
        double off;
        std::vector<Part> parts;
    };
    const std::map<std::string, Flaw> flaws = {
        {"leak", {OFF_DB, {{&to.leak_dbc, -100, 0}}}},
        {"image", {OFF_DB, {{&to.image_db, -100, -10}}}},
        {"high-pass", {0, {{&to.high_pass_hz, 0, 1e5}}}},
        {"settling", {0, {{&to.settling_s, 0, 1}}}},
        {"junk", {0, {{&to.junk_s, 0, 1}}}},
        {"phase-noise", {0, {{&to.phase_noise_degrees, 0, 10}}}},
        {"drift", {0, {{&to.drift_ppm, -100, 100}}}},
        {"multipath",
         {0,
          {{&to.multipath.delay_s, 0, 1e-3},
           {&to.multipath.level_db, -100, 0},
           {&to.multipath.doppler_hz, -1e4, 1e4}}}},
        {"others",
         {0,
          {{&to.others.share, 0, 1}, {&to.others.level_db, -100, 100}, {&to.others.burst_s, 1e-4, 10}}}},
    };
    if (key == "flaws") {
        if (value != "off") reject(pair, "give off, or leave it out");
        for (const auto& [name, flaw] : flaws) *flaw.parts[0].value = flaw.off;
        return true;
    }
    const auto found = flaws.find(key);
    if (found == flaws.end()) return false;
    if (value == "off") {
        *found->second.parts[0].value = found->second.off;
    } else {
        read_parts(pair, value, found->second.parts);
    }
    return true;
}

void apply_pair(const std::string& pair, Settings& to) {
    const size_t equals = pair.find('=');
    const std::string key = pair.substr(0, equals);
    const std::string value = equals == std::string::npos ? "" : pair.substr(equals + 1);
    if (apply_flaw(pair, key, value, to)) return;
    if (key == "snr") {
        to.snr_db = number(pair, value, -100, 200);
    } else if (key == "ppm") {
        to.crystal_ppm = number(pair, value, -1000, 1000);
    } else if (key == "seed") {
        to.seed = whole_number(pair, value, 0, 1e15);
    } else if (key == "devices") {
        to.devices = static_cast<int>(whole_number(pair, value, 0, 2));
    } else if (key == "permission") {
        if (value != "denied" && value != "granted") reject(pair, "give denied or granted");
        to.permission_denied = value == "denied";
    } else if (key == "amplifier") {
        if (value != "on" && value != "off") reject(pair, "give on or off");
        to.amplifier = value == "on";
    } else if (key == "overrun") {
        const size_t colon = value.find(':');
        to.overrun_period_s = number(pair, value.substr(0, colon), 0, 1e6);
        to.overrun_samples = colon == std::string::npos
                                 ? Settings().overrun_samples
                                 : whole_number(pair, value.substr(colon + 1), 1, 1e8);
    } else if (key == "short-reads") {
        to.short_read_share = number(pair, value, 0, 1);
    } else if (key == "timeouts") {
        to.timeout_share = number(pair, value, 0, 1);
    } else if (key == "unplug") {
        to.unplug_after_s = number(pair, value, 0, 1e6);
    } else {
        reject(pair,
               "the keys are snr, ppm, seed, devices, permission, amplifier, overrun, "
               "leak, image, high-pass, settling, junk, phase-noise, drift, flaws, multipath, others, "
               "short-reads, timeouts and unplug");
    }
}

}  // namespace

Settings parse_settings(const std::string& text) {
    Settings parsed;
    std::istringstream pairs(text);
    for (std::string pair; std::getline(pairs, pair, ',');) {
        if (!pair.empty()) apply_pair(pair, parsed);
    }
    return parsed;
}

const Settings& settings() {
    // Never freed: a radio's thread may still be running while the process exits.
    static auto* const mutex = new std::mutex;
    static auto* const seen = new std::map<std::string, Settings, std::less<>>;
    const char* value = std::getenv("LOWCREST_EMULATE");
    const char* text = value ? value : "";
    const std::lock_guard<std::mutex> lock(*mutex);
    const auto found = seen->find(text);
    return (found != seen->end() ? found : seen->emplace(text, parse_settings(text)).first)->second;
}

std::string air_path(const std::string& file_name) {
    const char* folder = std::getenv("LOWCREST_AIR");
    if (!folder || !*folder) {
        throw std::runtime_error("LOWCREST_AIR is not set: run the command through native/emulate");
    }
    return std::string(folder) + "/" + file_name;
}

}  // namespace lowcrest
