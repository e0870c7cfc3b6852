package lowcrest.radio.hackrf;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.ByteByReference;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import lowcrest.fault.BadInput;
import lowcrest.fault.Bug;
import lowcrest.fault.Log;
import lowcrest.radio.Abilities;
import lowcrest.radio.Device;
import lowcrest.radio.Direction;
import lowcrest.radio.Gains;
import lowcrest.radio.RadioException;
import lowcrest.radio.Range;
import lowcrest.radio.Tuning;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** An open HackRF. It has one set of registers for both directions, so each start sets them afresh. */
public final class HackRfDevice implements Device {
    private static final Logger LOG = Log.of(HackRfDevice.class);

    private static final List<Range> FILTERS_HZ = Stream.of(
                    1.75, 2.5, 3.5, 5.0, 5.5, 6.0, 7.0, 8.0, 9.0, 10.0, 12.0, 14.0, 15.0, 20.0, 24.0, 28.0)
            .map(megahertz -> new Range(megahertz * 1e6, megahertz * 1e6, 0))
            .toList();

    /** Below this the HackRF's converter and filter let neighbouring signals alias in. */
    public static final double LEAST_GOOD_RATE_HZ = 8e6;

    /**
     * What differs between boards.
     *
     * @param filterShare the share of the rate at which the firmware sets the filter, whatever it is told; 0 if it obeys
     */
    private record Board(boolean hasBiasTee, double filterShare) {}

    /** By board id: Jawbreaker, rad1o and HackRF Pro. Any other is taken to be like a HackRF One. */
    private static final Map<Integer, Board> BOARDS =
            Map.of(1, new Board(false, 0), 3, new Board(false, 0), 5, new Board(true, 0.75));

    private static final long IDLE_WAIT_NS = 10_000_000;

    private static final int STATE_BYTES = 40;
    private static final int STATE_REQUESTED_MODE = 0;
    private static final int STATE_ACTIVE_MODE = 4;
    private static final int STATE_SHORTFALLS = 16;

    final HackRfApi api;
    final Pointer handle;
    private final HackRfLibrary library;
    private final String serial;
    private final String name;
    private final Map<Direction, Tuning> tunings = new EnumMap<>(Direction.class);
    private final Memory state = new Memory(STATE_BYTES);
    private final boolean countsShortfalls;
    private final Board board;
    private boolean guarded;
    private @Nullable Tuning applied;
    private volatile @Nullable Throwable callbackFailure;
    /** Kept until the device is closed: the library calls back into them. */
    private final List<Object> streams = new ArrayList<>();

    HackRfDevice(HackRfLibrary library, Pointer handle, String serial) {
        this.library = library;
        this.handle = handle;
        this.serial = serial;
        name = HackRfLibrary.spec(serial);
        api = library.api;
        countsShortfalls = library.hasShortfallCount && api.hackrf_get_m0_state(handle, state) == HackRfApi.SUCCESS;
        ByteByReference id = new ByteByReference();
        api.hackrf_board_id_read(handle, id);
        board = BOARDS.getOrDefault((int) id.getValue(), new Board(true, 0));
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String versions() {
        byte[] firmware = new byte[Byte.MAX_VALUE + 1];
        check(api.hackrf_version_string_read(handle, firmware, Byte.MAX_VALUE));
        return "libhackrf " + library.version() + ", firmware " + Native.toString(firmware);
    }

    /** It is tuned afresh at each turn. */
    @Override
    public boolean tunesEachWay() {
        return true;
    }

    @Override
    public boolean canTransmit() {
        return true;
    }

    @Override
    public boolean isFullDuplex() {
        return false;
    }

    @Override
    public String caveat() {
        return countsShortfalls
                ? ""
                : name
                        + " cannot count samples lost inside the radio; that needs libhackrf and firmware of 2022.09 or later";
    }

    public static Map<String, Range> gains(Direction direction) {
        Map<String, Range> gains = new LinkedHashMap<>();
        if (direction == Direction.RECEIVE) {
            gains.put("LNA", new Range(0, 40, 8));
        }
        gains.put("VGA", direction == Direction.RECEIVE ? new Range(0, 62, 2) : new Range(0, 47, 1));
        gains.put(Gains.AMPLIFIER, new Range(0, 11, 11));
        return gains;
    }

    @Override
    public Abilities abilities(Direction direction) {
        return new Abilities(
                List.of(new Range(1e6, 6e9, 0)),
                List.of(new Range(2e6, 20e6, 0)),
                List.of(new Range(LEAST_GOOD_RATE_HZ, 20e6, 0)),
                FILTERS_HZ,
                gains(direction),
                List.of("TX/RX"),
                8);
    }

    /** libhackrf reads nothing back, but every value here is one that the radio has. */
    @Override
    public Tuning tune(Direction direction, Tuning tuning) {
        if (tuning.biasTee() && !board.hasBiasTee) {
            throw new BadInput(name + " is a board with no bias tee; leave out `bias-tee`");
        }
        Tuning actual = board.filterShare > 0 ? tuning.withFilter(board.filterShare * tuning.rateHz()) : tuning;
        tunings.put(direction, actual);
        return actual;
    }

    @Override
    public void setReceiveGains(Map<String, Double> gainsDb) {
        tunings.put(Direction.RECEIVE, tuning(Direction.RECEIVE).withGains(gainsDb));
        check(api.hackrf_set_lna_gain(handle, decibels(gainsDb, "LNA")));
        check(api.hackrf_set_vga_gain(handle, decibels(gainsDb, "VGA")));
    }

    @Override
    public Output output() {
        library.requireFitToTransmit();
        GuardProcess.watch(serial);
        guarded = true;
        return keep(new HackRfOutput(this, tuning(Direction.TRANSMIT).rateHz()));
    }

    @Override
    public Input input() {
        return keep(new HackRfInput(this));
    }

    @Override
    public void close() {
        api.hackrf_close(handle);
        streams.clear();
        state.close();
        if (guarded) {
            GuardProcess.forget(serial);
        }
    }

    /** Whether a program that died had left it sending or receiving when it was opened. Ask before any stream starts. */
    boolean wasLeftOn() {
        return countsShortfalls && state.getShort(STATE_REQUESTED_MODE) != 0;
    }

    /** The rate comes first, because it resets the filter; every stop has switched the amplifier and bias tee off. */
    void prepare(Direction direction) {
        Tuning tuning = tuning(direction);
        Tuning before = applied;
        if (before == null || before.rateHz() != tuning.rateHz()) {
            check(api.hackrf_set_sample_rate(handle, tuning.rateHz()));
        }
        check(api.hackrf_set_baseband_filter_bandwidth(handle, (int) tuning.filterHz()));
        if (before == null || before.frequencyHz() != tuning.frequencyHz()) {
            check(api.hackrf_set_freq(handle, Math.round(tuning.frequencyHz())));
        }
        applied = tuning;
        if (direction == Direction.RECEIVE) {
            setReceiveGains(tuning.gainsDb());
        } else {
            check(api.hackrf_set_txvga_gain(handle, decibels(tuning.gainsDb(), "VGA")));
        }
        check(api.hackrf_set_amp_enable(handle, (byte) (decibels(tuning.gainsDb(), Gains.AMPLIFIER) > 0 ? 1 : 0)));
        if (board.hasBiasTee) {
            check(api.hackrf_set_antenna_enable(handle, (byte) (tuning.biasTee() ? 1 : 0)));
        }
    }

    /** The gaps inside the radio since the stream last started. */
    int shortfalls() {
        if (!countsShortfalls) {
            return 0;
        }
        check(api.hackrf_get_m0_state(handle, state));
        return state.getInt(STATE_SHORTFALLS);
    }

    /** The same after a stop. The firmware acknowledges a stop at once, and takes back the gap that it caused only on going idle. */
    int shortfallsOnceIdle() {
        long startNs = System.nanoTime();
        int shortfalls = shortfalls();
        while (shortfalls > 0 && state.getInt(STATE_ACTIVE_MODE) != 0 && System.nanoTime() - startNs < IDLE_WAIT_NS) {
            LockSupport.parkNanos(IDLE_WAIT_NS / 50);
            shortfalls = shortfalls();
        }
        return shortfalls;
    }

    /** For a callback, which must not throw or log. It returns the value that ends the stream. */
    int callbackFailed(Throwable cause) {
        callbackFailure = cause;
        return -1;
    }

    /** Throws what a callback caught, so that a bug does not pass for a lost radio. */
    void checkCallbacks() {
        Throwable cause = callbackFailure;
        if (cause != null) {
            LOG.debug("{}: a USB callback threw {}", name, cause.toString());
            throw new Bug(name + "'s USB callback", cause);
        }
    }

    void check(int code) {
        checkCallbacks();
        if (code != HackRfApi.SUCCESS) {
            throw RadioException.lost(name);
        }
    }

    private <T> T keep(T stream) {
        streams.add(stream);
        return stream;
    }

    private Tuning tuning(Direction direction) {
        return Objects.requireNonNull(tunings.get(direction));
    }

    private static int decibels(Map<String, Double> gainsDb, String stage) {
        return gainsDb.getOrDefault(stage, 0.0).intValue();
    }
}
