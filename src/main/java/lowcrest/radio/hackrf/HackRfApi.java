package lowcrest.radio.hackrf;

import com.sun.jna.Callback;
import com.sun.jna.Library;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.ByteByReference;
import com.sun.jna.ptr.PointerByReference;
import org.jspecify.annotations.Nullable;

/** libhackrf's control calls. Each is looked up on first use, so an older library may lack the newer ones. */
public interface HackRfApi extends Library {
    int SUCCESS = 0;
    int STREAMING = 1;

    /** Each of the library's four buffers. */
    int BUFFER_BYTES = 262_144;

    int BUFFERS = 4;

    /** Offsets in a 64-bit hackrf_transfer. */
    int TRANSFER_BUFFER = 8;

    int TRANSFER_CAPACITY = 16;
    int TRANSFER_VALID = 20;

    /** Runs on the library's thread, holding the lock that a stop takes: it must not block, throw or call the library. */
    interface Transfer extends Callback {
        int invoke(Pointer transfer);
    }

    interface Flush extends Callback {
        void invoke(@Nullable Pointer context, int success);
    }

    int hackrf_init();

    String hackrf_library_release();

    String hackrf_error_name(int code);

    @Nullable
    Pointer hackrf_device_list();

    int hackrf_device_list_open(Pointer list, int index, PointerByReference device);

    void hackrf_device_list_free(Pointer list);

    int hackrf_close(Pointer device);

    int hackrf_version_string_read(Pointer device, byte[] version, byte length);

    int hackrf_board_id_read(Pointer device, ByteByReference board);

    int hackrf_set_sample_rate(Pointer device, double hertz);

    int hackrf_set_baseband_filter_bandwidth(Pointer device, int hertz);

    int hackrf_set_freq(Pointer device, long hertz);

    int hackrf_set_lna_gain(Pointer device, int db);

    int hackrf_set_vga_gain(Pointer device, int db);

    int hackrf_set_txvga_gain(Pointer device, int db);

    int hackrf_set_amp_enable(Pointer device, byte on);

    int hackrf_set_antenna_enable(Pointer device, byte on);

    int hackrf_start_rx(Pointer device, Transfer callback, @Nullable Pointer context);

    int hackrf_stop_rx(Pointer device);

    int hackrf_start_tx(Pointer device, Transfer callback, @Nullable Pointer context);

    int hackrf_stop_tx(Pointer device);

    int hackrf_enable_tx_flush(Pointer device, Flush callback, @Nullable Pointer context);

    int hackrf_is_streaming(Pointer device);

    int hackrf_get_m0_state(Pointer device, Pointer state);
}
