#include "usb/hackrf.h"

#include <cstring>

#include "air/habits.h"

namespace lowcrest {
namespace {

enum RequestNumber : uint8_t {
    SET_MODE = 1,
    SET_RATE = 6,
    SET_FILTER = 7,
    READ_BOARD = 14,
    READ_VERSION = 15,
    SET_FREQUENCY = 16,
    SET_AMPLIFIER = 17,
    READ_SERIAL = 18,
    SET_LNA_GAIN = 19,
    SET_VGA_GAIN = 20,
    SET_TRANSMIT_GAIN = 21,
    SET_BIAS_TEE = 23,
    READ_ADD_ON_BOARDS = 27,
    SET_SYNC = 29,
    READ_M0_STATE = 41,
    READ_REVISION = 45,
    READ_PLATFORM = 46,
};

enum Board : uint8_t { HACKRF_ONE = 2, RAD1O = 3, HACKRF_PRO = 5 };

/** With the habit, how long after a stop's acknowledgement the sample engine goes idle. */
constexpr Seconds LINGERING_S = 2e-3L;

constexpr int AMPLIFIER_DB = 11;
constexpr int MIDDLE_GAIN_DB = 16 + 20;
// Wider than the specified 2 to 20 MS/s, which the radio does not enforce either.
constexpr double LOWEST_RATE_HZ = 1e6;
constexpr double HIGHEST_RATE_HZ = 40e6;

uint32_t word_at(const uint8_t* bytes) {
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | static_cast<uint32_t>(bytes[3]) << 24;
}

std::vector<uint8_t> little_endian(std::initializer_list<uint32_t> words) {
    std::vector<uint8_t> bytes;
    for (const uint32_t word : words) {
        for (int shift = 0; shift < 32; shift += 8) bytes.push_back(word >> shift & 0xFF);
    }
    return bytes;
}

}  // namespace

HackRf::HackRf(RadioId radio)
    : radio_(radio),
      board_(has_habit("rad1o") ? RAD1O : has_habit("hackrf-pro") ? HACKRF_PRO : HACKRF_ONE),
      lingers_(has_habit("lingering")),
      claim_(radio.name()),
      log_(radio),
      registers_(radio.name() + ".registers"),
      streams_(radio, log_) {
    if (!registers_->powered) *registers_ = Registers();
    streams_.switch_mode(registers_->mode, tuning());
    log_.write("open");
}

HackRf::~HackRf() {
    if (streams_.unplugged()) registers_->powered = false;
    streams_.switch_mode(Mode::off, {});  // the host's queue is gone, but the register stays
    log_.write("close");
}

std::string HackRf::serial_number(RadioId radio) {
    return std::string(31, '0') + std::to_string(radio.serial);
}

int HackRf::control_in(const Request& request) {
    if (streams_.unplugged()) return LIBUSB_ERROR_NO_DEVICE;
    const std::optional<Bytes> bytes = answer(request);
    if (!bytes) return LIBUSB_ERROR_PIPE;
    const size_t length = std::min<size_t>(bytes->size(), request.length);
    std::copy_n(bytes->begin(), length, request.data);
    return static_cast<int>(length);
}

int HackRf::control_out(const Request& request) {
    if (streams_.unplugged()) return LIBUSB_ERROR_NO_DEVICE;
    return obey(request) ? request.length : static_cast<int>(LIBUSB_ERROR_PIPE);
}

std::optional<HackRf::Bytes> HackRf::answer(const Request& request) {
    constexpr char VERSION[] = "2022.09.1-emulated";
    switch (request.number) {
        case READ_BOARD:
            return Bytes{board_};
        case READ_VERSION:
            return Bytes(VERSION, VERSION + std::strlen(VERSION));
        case READ_SERIAL:
            return little_endian({0xa000cb3c, 0, 0, 0, 0, static_cast<uint32_t>(radio_.serial)});
        case SET_LNA_GAIN:
            return set_gain(registers_->lna_db, "gain lna", request.index, 40, 8);
        case SET_VGA_GAIN:
            return set_gain(registers_->vga_db, "gain vga", request.index, 62, 2);
        case SET_TRANSMIT_GAIN:
            return set_gain(registers_->transmit_db, "gain tx", request.index, 47, 1);
        case READ_ADD_ON_BOARDS:
            return Bytes(8, 0xFF);
        case READ_M0_STATE:
            return m0_state();
        case READ_REVISION:
            return Bytes{0};
        case READ_PLATFORM:
            return Bytes{0, 0, 0, 2};
        default:
            return std::nullopt;
    }
}

bool HackRf::obey(const Request& request) {
    switch (request.number) {
        case SET_MODE:
            if (request.value > static_cast<int>(Mode::transmit)) return false;
            set_mode(static_cast<Mode>(request.value));
            return true;
        case SET_RATE: {
            if (request.length != 8 || word_at(request.data + 4) == 0) return false;
            const double rate_hz = 1.0 * word_at(request.data) / word_at(request.data + 4);
            if (rate_hz < LOWEST_RATE_HZ || rate_hz > HIGHEST_RATE_HZ) return false;
            set_hertz(registers_->rate_hz, "rate", rate_hz);
            if (board_ == HACKRF_PRO) set_hertz(registers_->filter_hz, "filter", 0.75 * rate_hz);
            return true;
        }
        case SET_FILTER:
            if (board_ == HACKRF_PRO) return true;
            set_hertz(registers_->filter_hz, "filter",
                      std::clamp(request.index * 65536.0 + request.value, 1.75e6, 28e6));
            return true;
        case SET_FREQUENCY:
            if (request.length != 8) return false;
            set_hertz(registers_->frequency_hz, "frequency",
                      word_at(request.data) * 1e6 + word_at(request.data + 4));
            return true;
        case SET_AMPLIFIER:
            if (request.value > 1) return false;
            set_switch(registers_->amplifier, "amp", request.value);
            streams_.tune(tuning());
            return true;
        case SET_BIAS_TEE:
            if (request.value > 1 || board_ == RAD1O) return false;
            set_switch(registers_->bias_tee, "bias", request.value);
            return true;
        case SET_SYNC:
            return true;
        default:
            return false;
    }
}

HackRf::Bytes HackRf::set_gain(int& gain_db, const char* event, int wanted_db, int most_db,
                               int step_db) {
    if (wanted_db > most_db || wanted_db % step_db != 0) return {0};
    gain_db = wanted_db;
    log_.write(event, gain_db);
    streams_.tune(tuning());
    return {1};
}

void HackRf::set_switch(bool& state, const char* event, bool on) {
    state = on;
    log_.write(event, on);
}

void HackRf::set_hertz(double& setting_hz, const char* event, double wanted_hz) {
    setting_hz = wanted_hz;
    log_.write(event, setting_hz);
    streams_.tune(tuning());
}

void HackRf::set_mode(Mode mode) {
    // The firmware passes through "off" on the way out of any stream.
    if (mode == Mode::off || registers_->mode != Mode::off) {
        if (registers_->amplifier) set_switch(registers_->amplifier, "amp", false);
        if (registers_->bias_tee) set_switch(registers_->bias_tee, "bias", false);
    }
    const bool stops = mode == Mode::off && registers_->mode != Mode::off;
    idle_s_ = lingers_ && stops ? now_s() + LINGERING_S : 0;
    stopped_mode_ = registers_->mode;
    registers_->mode = mode;
    streams_.switch_mode(mode, tuning());
    log_.write(mode == Mode::off ? "mode off" : mode == Mode::receive ? "mode rx" : "mode tx");
}

HackRf::Bytes HackRf::m0_state() const {
    // The M0's own numbering: 0 idle, 2 receiving, 3 asked to transmit, 4 transmitting.
    // Until it is idle, it counts the gap that the stop has caused.
    const bool stopping = now_s() < idle_s_;
    const Mode mode = stopping ? stopped_mode_ : registers_->mode;
    const uint32_t requested = mode == Mode::off ? 0 : mode == Mode::receive ? 2 : 3;
    const uint32_t active = mode == Mode::transmit ? 4 : requested;
    StreamCounters counters = streams_.counters();
    counters.shortfalls += stopping;
    return little_endian({requested, active, counters.bytes, counters.bytes, counters.shortfalls,
                          counters.longest_shortfall_bytes, 0, 0, 0, 0});
}

Tuning HackRf::tuning() const {
    const Registers& set = *registers_;
    const int gain_db =
        set.mode == Mode::transmit ? set.transmit_db : set.lna_db + set.vga_db - MIDDLE_GAIN_DB;
    return {set.frequency_hz, set.rate_hz, set.filter_hz,
            static_cast<double>(gain_db + (set.amplifier ? AMPLIFIER_DB : 0))};
}

}  // namespace lowcrest
