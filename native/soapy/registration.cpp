#include <SoapySDR/Registry.hpp>

#include "soapy/device.h"

namespace lowcrest {
namespace {

std::string argument(const SoapySDR::Kwargs& args, const char* key, const std::string& fallback) {
    const auto found = args.find(key);
    return found == args.end() ? fallback : found->second;
}

SoapySDR::KwargsList find_radios(const SoapySDR::Kwargs& args) {
    SoapySDR::KwargsList found;
    for (const int number : {1, 2}) {
        const std::string serial = std::to_string(number);
        if (argument(args, "serial", serial) != serial) continue;
        if (!is_attached({Family::soapy, number})) continue;
        found.push_back({{"serial", serial},
                         {"kind", argument(args, "kind", "half")},
                         {"label", "Emulated radio " + serial}});
    }
    return found;
}

SoapySDR::Device* make_radio(const SoapySDR::Kwargs& args) {
    const Kind& kind = kind_named(argument(args, "kind", "half"));
    const SoapySDR::KwargsList found = find_radios(args);
    if (found.empty()) throw std::runtime_error("no such emulated radio: device not found");
    const RadioId radio{Family::soapy, std::stoi(found[0].at("serial"))};
    if (settings().permission_denied) {
        throw std::runtime_error("emulated radio " + radio.name() + ": permission denied");
    }
    return new EmulatedDevice(radio, kind);
}

const SoapySDR::Registry registry("emulated", find_radios, make_radio, SOAPY_SDR_ABI_VERSION);

}  // namespace
}  // namespace lowcrest
