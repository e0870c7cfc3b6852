#pragma once

#include <string>
#include <vector>

#include "air/files.h"
#include "usb/hackrf_streams.h"

namespace lowcrest {

/** The firmware of one claimed HackRF: its settings and vendor requests. Not thread-safe. */
class HackRf {
public:
    struct Request {
        uint8_t number;
        uint16_t value;
        uint16_t index;
        uint8_t* data;
        uint16_t length;
    };

    /** Throws DeviceBusy if another handle has the radio. */
    explicit HackRf(RadioId radio);
    ~HackRf();

    static std::string serial_number(RadioId radio);

    /** Both return the bytes transferred, or a libusb error. */
    int control_in(const Request& request);
    int control_out(const Request& request);

    HackRfStreams& streams() { return streams_; }

private:
    /** Shared, because a radio keeps its settings and its mode when its program ends. */
    struct Registers {
        bool powered = true;
        Mode mode = Mode::off;
        bool amplifier = false;
        bool bias_tee = false;
        double frequency_hz = 900e6;
        double rate_hz = 10e6;
        double filter_hz = 7e6;
        int lna_db = 0;
        int vga_db = 0;
        int transmit_db = 0;
    };
    using Bytes = std::vector<uint8_t>;

    std::optional<Bytes> answer(const Request& request);
    bool obey(const Request& request);
    Bytes set_gain(int& gain_db, const char* event, int wanted_db, int most_db, int step_db);
    void set_switch(bool& state, const char* event, bool on);
    void set_hertz(double& setting_hz, const char* event, double wanted_hz);
    void set_mode(Mode mode);
    Bytes m0_state() const;
    Tuning tuning() const;

    RadioId radio_;
    uint8_t board_;
    bool lingers_;
    Seconds idle_s_ = 0;
    Mode stopped_mode_ = Mode::off;
    Claim claim_;
    EventLog log_;
    Shared<Registers> registers_;
    HackRfStreams streams_;
};

}  // namespace lowcrest
