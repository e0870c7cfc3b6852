// How three real modules find and open radios. Each does nothing until the air has its habit.
#include <SoapySDR/Logger.h>

#include <SoapySDR/Registry.hpp>
#include <filesystem>

#include "air/habits.h"
#include "soapy/device.h"

namespace lowcrest {
namespace {

std::string uri_of(int serial) { return "usb:1." + std::to_string(serial) + ".5"; }

/** The first answer stands, whatever is asked later. Writing the habits again forgets it. */
SoapySDR::KwargsList find_plutos(const SoapySDR::Kwargs& args) {
    static SoapySDR::KwargsList found;
    static std::filesystem::file_time_type found_with;
    if (!has_habit("plutos")) return {};
    if (const auto written = std::filesystem::last_write_time(habits_path());
        found.empty() || written != found_with) {
        found_with = written;
        found.clear();
        for (const int serial : {1, 2}) {
            if (args.count("uri") && args.at("uri") != uri_of(serial)) continue;
            found.push_back({{"uri", uri_of(serial)}, {"label", "Emulated Pluto"}});
        }
    }
    return found;
}

SoapySDR::Device* make_pluto(const SoapySDR::Kwargs& args) {
    if (!has_habit("plutos") || !args.count("uri")) {
        throw std::runtime_error("no device context found");
    }
    const int serial = args.at("uri") == uri_of(2) ? 2 : 1;
    return new EmulatedDevice({Family::soapy, serial}, kind_named("shallow"));
}

/** An RTL-SDR that may not be opened is left out of the list, and only the log tells of it. */
SoapySDR::KwargsList find_locked_rtlsdr(const SoapySDR::Kwargs&) {
    if (has_habit("locked-rtlsdr")) {
        SoapySDR_log(SOAPY_SDR_ERROR, "rtlsdr_get_device_usb_strings(0) failed");
    }
    return {};
}

/** It only notes in the event log that the real one would have searched. */
SoapySDR::KwargsList find_remote(const SoapySDR::Kwargs&) {
    if (has_habit("remote")) EventLog({Family::soapy, 1}).write("search network");
    return {};
}

SoapySDR::Device* make_none(const SoapySDR::Kwargs&) {
    throw std::runtime_error("no devices found");
}

const SoapySDR::Registry plutos("plutosdr", find_plutos, make_pluto, SOAPY_SDR_ABI_VERSION);
const SoapySDR::Registry rtlsdr("rtlsdr", find_locked_rtlsdr, make_none, SOAPY_SDR_ABI_VERSION);
const SoapySDR::Registry remote("remote", find_remote, make_none, SOAPY_SDR_ABI_VERSION);

}  // namespace
}  // namespace lowcrest
