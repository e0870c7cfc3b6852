// The installed libhackrf, made to look and transmit as release 2021.03.1 does. It has the calls
// that lowcrest makes, less those that came with 2022.09, and serves one radio at a time.
#include <dlfcn.h>
#include <libhackrf/hackrf.h>

#include <algorithm>
#include <cstring>

namespace {

constexpr int BUFFERS = 4;
constexpr int BUFFER_BYTES = 262144;

/** Both directions share these, and nothing clears them in between. */
uint8_t buffers[BUFFERS][BUFFER_BYTES];
int next_buffer = 0;
int unasked_buffers = 0;
/** A callback's non-zero return ends the library's one thread, and only an open starts another. */
bool thread_ended = false;
hackrf_sample_block_cb_fn client = nullptr;

void* real_call(const char* name) {
    static void* const library = dlopen(REAL_LIBHACKRF, RTLD_NOW | RTLD_LOCAL);
    return dlsym(library, name);
}

#define REAL(name) reinterpret_cast<decltype(&name)>(real_call(#name))

int call_client(hackrf_transfer* transfer) {
    thread_ended = thread_ended || client(transfer) != 0;
    return thread_ended ? -1 : 0;
}

int on_received(hackrf_transfer* transfer) {
    std::memcpy(buffers[next_buffer], transfer->buffer,
                std::min(transfer->valid_length, BUFFER_BYTES));
    next_buffer = (next_buffer + 1) % BUFFERS;
    return call_client(transfer);
}

/** A start submits all the buffers as they are. The client is first asked when one comes back. */
int on_wanted(hackrf_transfer* transfer) {
    transfer->valid_length = BUFFER_BYTES;
    if (unasked_buffers == 0) return call_client(transfer);
    std::memcpy(transfer->buffer, buffers[BUFFERS - unasked_buffers--], BUFFER_BYTES);
    return 0;
}

}  // namespace

const char* hackrf_library_release() { return "2021.03.1"; }

int hackrf_device_list_open(hackrf_device_list_t* list, int index, hackrf_device** device) {
    thread_ended = false;
    return REAL(hackrf_device_list_open)(list, index, device);
}

int hackrf_start_rx(hackrf_device* device, hackrf_sample_block_cb_fn callback, void* context) {
    client = callback;
    return REAL(hackrf_start_rx)(device, on_received, context);
}

int hackrf_start_tx(hackrf_device* device, hackrf_sample_block_cb_fn callback, void* context) {
    client = callback;
    unasked_buffers = BUFFERS;
    return REAL(hackrf_start_tx)(device, on_wanted, context);
}

int hackrf_init() { return REAL(hackrf_init)(); }
const char* hackrf_error_name(hackrf_error code) { return REAL(hackrf_error_name)(code); }
hackrf_device_list_t* hackrf_device_list() { return REAL(hackrf_device_list)(); }
void hackrf_device_list_free(hackrf_device_list_t* list) { REAL(hackrf_device_list_free)(list); }
int hackrf_version_string_read(hackrf_device* device, char* version, uint8_t length) {
    return REAL(hackrf_version_string_read)(device, version, length);
}

#define PASS_ON(name) \
    int name(hackrf_device* device) { return REAL(name)(device); }
#define PASS_ON_SETTING(name, Value) \
    int name(hackrf_device* device, Value value) { return REAL(name)(device, value); }

PASS_ON(hackrf_close)
PASS_ON(hackrf_is_streaming)
PASS_ON(hackrf_stop_rx)
PASS_ON(hackrf_stop_tx)
PASS_ON_SETTING(hackrf_board_id_read, uint8_t*)
PASS_ON_SETTING(hackrf_set_amp_enable, uint8_t)
PASS_ON_SETTING(hackrf_set_antenna_enable, uint8_t)
PASS_ON_SETTING(hackrf_set_baseband_filter_bandwidth, uint32_t)
PASS_ON_SETTING(hackrf_set_freq, uint64_t)
PASS_ON_SETTING(hackrf_set_lna_gain, uint32_t)
PASS_ON_SETTING(hackrf_set_sample_rate, double)
PASS_ON_SETTING(hackrf_set_txvga_gain, uint32_t)
PASS_ON_SETTING(hackrf_set_vga_gain, uint32_t)
