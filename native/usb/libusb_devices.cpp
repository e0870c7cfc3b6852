// The part of libusb that finds, opens and claims devices.
#include "usb/bus.h"

#include <cstdio>

using namespace lowcrest;

struct libusb_context {};

namespace {

constexpr uint16_t VENDOR = 0x1d50;
constexpr uint16_t PRODUCT = 0x6089;
constexpr uint16_t FIRMWARE_API = 0x0106;
enum StringIndex : uint8_t { MAKER_TEXT = 1, PRODUCT_TEXT = 2, SERIAL_TEXT = 4 };

libusb_context only_context;
libusb_device devices[] = {{{Family::hackrf, 1}}, {{Family::hackrf, 2}}};

int report(const std::exception& error) {
    std::fprintf(stderr, "emulated USB: %s\n", error.what());
    return LIBUSB_ERROR_OTHER;
}

int presence(const libusb_device_handle* handle) {
    return is_attached(handle->device->radio) ? LIBUSB_SUCCESS : LIBUSB_ERROR_NO_DEVICE;
}

}  // namespace

int libusb_init(libusb_context** context) {
    try {
        settings();
        const AirFile proof_of_air("events.log", O_WRONLY);
    } catch (const std::exception& error) {
        return report(error);
    }
    if (context) *context = &only_context;
    return LIBUSB_SUCCESS;
}

void libusb_exit(libusb_context*) {}

// The parameter is an enum in older headers, so the definition takes its type from the declaration.
template <typename Code>
Code parameter_of(const char* (*)(Code));

const char* libusb_strerror(decltype(parameter_of(libusb_strerror)) code) {
    switch (code) {
        case LIBUSB_SUCCESS:
            return "Success";
        case LIBUSB_ERROR_INVALID_PARAM:
            return "Invalid parameter";
        case LIBUSB_ERROR_ACCESS:
            return "Access denied (insufficient permissions)";
        case LIBUSB_ERROR_NO_DEVICE:
            return "No such device (it may have been disconnected)";
        case LIBUSB_ERROR_NOT_FOUND:
            return "Entity not found";
        case LIBUSB_ERROR_BUSY:
            return "Resource busy";
        case LIBUSB_ERROR_PIPE:
            return "Pipe error";
        default:
            return "Other error";
    }
}

ssize_t libusb_get_device_list(libusb_context*, libusb_device*** list) {
    try {
        settings();  // a client may carry on after libusb_init has failed
    } catch (const std::exception&) {
        *list = nullptr;
        return 0;
    }
    *list = new libusb_device*[std::size(devices) + 1]();
    ssize_t count = 0;
    for (libusb_device& device : devices) {
        if (is_attached(device.radio)) (*list)[count++] = &device;
    }
    return count;
}

void libusb_free_device_list(libusb_device** list, int) { delete[] list; }

libusb_device* libusb_get_device(libusb_device_handle* handle) { return handle->device; }

int libusb_get_device_descriptor(libusb_device*, libusb_device_descriptor* descriptor) {
    *descriptor = {};
    descriptor->bLength = LIBUSB_DT_DEVICE_SIZE;
    descriptor->bDescriptorType = LIBUSB_DT_DEVICE;
    descriptor->bcdUSB = 0x0200;
    descriptor->bMaxPacketSize0 = 64;
    descriptor->idVendor = VENDOR;
    descriptor->idProduct = PRODUCT;
    descriptor->bcdDevice = FIRMWARE_API;
    descriptor->iManufacturer = MAKER_TEXT;
    descriptor->iProduct = PRODUCT_TEXT;
    descriptor->iSerialNumber = SERIAL_TEXT;
    descriptor->bNumConfigurations = 1;
    return LIBUSB_SUCCESS;
}

int libusb_get_string_descriptor_ascii(libusb_device_handle* handle, uint8_t index,
                                       unsigned char* data, int length) {
    if (const int error = presence(handle)) return error;
    const std::string text = index == MAKER_TEXT     ? "lowcrest"
                             : index == PRODUCT_TEXT ? "HackRF One"
                             : index == SERIAL_TEXT  ? HackRf::serial_number(handle->device->radio)
                                                     : "";
    if (text.empty() || length < 1) return LIBUSB_ERROR_INVALID_PARAM;
    const size_t copied = text.copy(reinterpret_cast<char*>(data), length - 1);
    data[copied] = 0;
    return static_cast<int>(copied);
}

int libusb_open(libusb_device* device, libusb_device_handle** handle) {
    if (!is_attached(device->radio)) return LIBUSB_ERROR_NO_DEVICE;
    if (settings().permission_denied) return LIBUSB_ERROR_ACCESS;
    *handle = new libusb_device_handle{device, nullptr};
    return LIBUSB_SUCCESS;
}

libusb_device_handle* libusb_open_device_with_vid_pid(libusb_context* context, uint16_t vendor,
                                                      uint16_t product) {
    libusb_device** list = nullptr;
    libusb_device_handle* handle = nullptr;
    if (libusb_get_device_list(context, &list) > 0 && vendor == VENDOR && product == PRODUCT) {
        libusb_open(list[0], &handle);
    }
    libusb_free_device_list(list, 1);
    return handle;
}

void libusb_close(libusb_device_handle* handle) {
    if (!handle) return;
    libusb_release_interface(handle, 0);
    delete handle;
}

int libusb_get_configuration(libusb_device_handle* handle, int* configuration) {
    *configuration = 1;
    return presence(handle);
}

int libusb_set_configuration(libusb_device_handle* handle, int configuration) {
    return configuration == 1 ? presence(handle) : LIBUSB_ERROR_NOT_FOUND;
}

int libusb_get_active_config_descriptor(libusb_device*, libusb_config_descriptor** descriptor) {
    *descriptor = new libusb_config_descriptor{};
    (*descriptor)->bNumInterfaces = 1;
    (*descriptor)->bConfigurationValue = 1;
    return LIBUSB_SUCCESS;
}

void libusb_free_config_descriptor(libusb_config_descriptor* descriptor) { delete descriptor; }

int libusb_kernel_driver_active(libusb_device_handle* handle, int) { return presence(handle); }

int libusb_detach_kernel_driver(libusb_device_handle*, int) { return LIBUSB_ERROR_NOT_FOUND; }

int libusb_claim_interface(libusb_device_handle* handle, int interface_number) {
    if (interface_number != 0) return LIBUSB_ERROR_NOT_FOUND;
    if (const int error = presence(handle)) return error;
    const std::lock_guard lock(bus().mutex);
    if (handle->hackrf) return LIBUSB_SUCCESS;
    try {
        handle->hackrf = std::make_unique<HackRf>(handle->device->radio);
    } catch (const DeviceBusy&) {
        return LIBUSB_ERROR_BUSY;
    } catch (const std::exception& error) {
        return report(error);
    }
    bus().claimed.push_back(handle->hackrf.get());
    return LIBUSB_SUCCESS;
}

int libusb_release_interface(libusb_device_handle* handle, int interface_number) {
    const std::lock_guard lock(bus().mutex);
    if (interface_number != 0 || !handle->hackrf) return LIBUSB_ERROR_NOT_FOUND;
    auto& claimed = bus().claimed;
    claimed.erase(std::find(claimed.begin(), claimed.end(), handle->hackrf.get()));
    handle->hackrf.reset();
    return presence(handle);
}
