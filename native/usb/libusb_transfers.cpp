// The part of libusb that moves data. It has no thread: all work happens in the client's calls.
#include "usb/bus.h"

#include <cstdlib>

using namespace lowcrest;

namespace {

libusb_transfer* reap_any(Seconds& wake_s) {
    auto& claimed = bus().claimed;
    for (auto hackrf = claimed.begin(); hackrf != claimed.end(); ++hackrf) {
        if (libusb_transfer* transfer = (*hackrf)->streams().reap(wake_s)) {
            std::rotate(hackrf, hackrf + 1, claimed.end());  // so that neither radio starves
            return transfer;
        }
    }
    return nullptr;
}

/** As in libusb, callbacks run one at a time, whichever radio they belong to. */
void call_back(libusb_transfer* transfer, std::unique_lock<std::mutex>& lock) {
    bus().in_callback = true;
    lock.unlock();
    if (transfer->callback) transfer->callback(transfer);
    lock.lock();
    bus().in_callback = false;
    bus().changed.notify_all();
}

}  // namespace

int libusb_control_transfer(libusb_device_handle* handle, uint8_t type, uint8_t number,
                            uint16_t value, uint16_t index, unsigned char* data, uint16_t length,
                            unsigned int) {
    const std::lock_guard lock(bus().mutex);
    if (!handle->hackrf) return LIBUSB_ERROR_PIPE;
    bus().changed.notify_all();
    const HackRf::Request request{number, value, index, data, length};
    return type & LIBUSB_ENDPOINT_IN ? handle->hackrf->control_in(request)
                                     : handle->hackrf->control_out(request);
}

// libhackrf uses this only to write firmware.
int libusb_bulk_transfer(libusb_device_handle*, unsigned char, unsigned char*, int, int*,
                         unsigned int) {
    return LIBUSB_ERROR_NOT_SUPPORTED;
}

libusb_transfer* libusb_alloc_transfer(int packets) {
    return static_cast<libusb_transfer*>(
        std::calloc(1, sizeof(libusb_transfer) + packets * sizeof(libusb_iso_packet_descriptor)));
}

void libusb_free_transfer(libusb_transfer* transfer) {
    if (!transfer) return;
    const std::lock_guard lock(bus().mutex);
    for (HackRf* hackrf : bus().claimed) hackrf->streams().forget(transfer);
    if (transfer->flags & LIBUSB_TRANSFER_FREE_BUFFER) std::free(transfer->buffer);
    std::free(transfer);
}

int libusb_submit_transfer(libusb_transfer* transfer) {
    const std::lock_guard lock(bus().mutex);
    if (!transfer->dev_handle->hackrf) return LIBUSB_ERROR_NOT_FOUND;
    bus().changed.notify_all();
    return transfer->dev_handle->hackrf->streams().submit(transfer);
}

int libusb_cancel_transfer(libusb_transfer* transfer) {
    const std::lock_guard lock(bus().mutex);
    if (!transfer->dev_handle->hackrf) return LIBUSB_ERROR_NOT_FOUND;
    bus().changed.notify_all();
    return transfer->dev_handle->hackrf->streams().cancel(transfer);
}

int libusb_handle_events_timeout(libusb_context*, timeval* timeout) {
    // Each thread notices each interruption once, even one that came just before this call.
    thread_local uint64_t interruptions_seen = 0;
    const Seconds deadline_s = now_s() + timeout->tv_sec + timeout->tv_usec * 1e-6L;
    std::unique_lock lock(bus().mutex);
    while (interruptions_seen == bus().interruptions) {
        Seconds wake_s = deadline_s;
        if (libusb_transfer* transfer = bus().in_callback ? nullptr : reap_any(wake_s)) {
            call_back(transfer, lock);
            return LIBUSB_SUCCESS;
        }
        if (now_s() >= deadline_s) break;
        wait_until(bus().changed, lock, wake_s);
    }
    interruptions_seen = bus().interruptions;
    return LIBUSB_SUCCESS;
}

void libusb_interrupt_event_handler(libusb_context*) {
    const std::lock_guard lock(bus().mutex);
    bus().interruptions++;
    bus().changed.notify_all();
}
