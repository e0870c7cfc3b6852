#pragma once

#include <memory>
#include <vector>

#include "usb/hackrf.h"

struct libusb_device {
    lowcrest::RadioId radio;
};

struct libusb_device_handle {
    libusb_device* device;
    std::unique_ptr<lowcrest::HackRf> hackrf;  // set while the interface is claimed
};

namespace lowcrest {

/** The state of the emulated bus in this process. The mutex guards it and every claimed radio. */
struct Bus {
    std::mutex mutex;
    std::condition_variable changed;
    std::vector<HackRf*> claimed;
    bool in_callback = false;
    uint64_t interruptions = 0;
};

inline Bus& bus() {
    // Never freed: libhackrf's thread may still be running while the process exits.
    static Bus* const instance = new Bus;
    return *instance;
}

}  // namespace lowcrest
