package lowcrest.radio.soapy;

import com.sun.jna.Pointer;
import com.sun.jna.ptr.DoubleByReference;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntSupplier;
import lowcrest.fault.BadInput;
import lowcrest.radio.Abilities;
import lowcrest.radio.Device;
import lowcrest.radio.Direction;
import lowcrest.radio.Gains;
import lowcrest.radio.RadioException;
import lowcrest.radio.Range;
import lowcrest.radio.Tuning;
import lowcrest.radio.hackrf.GuardProcess;
import lowcrest.radio.hackrf.HackRfLibrary;
import lowcrest.recording.SampleFormat;
import org.jspecify.annotations.Nullable;

/** The first channel of any SoapySDR device. What differs between modules is in {@link Driver}. */
public final class SoapyDevice implements Device {
    /** Twelve-bit radios often state a sixteen-bit full scale. */
    private static final int MOST_BITS = 12;

    private static final double HACKRF_GAIN_WITH_AMPLIFIER_DB = 61;

    final SoapyApi api;
    final Pointer handle;
    final Driver driver;
    private final SoapyLibrary library;
    private final String name;
    /** Where the modules' log stood when it was opened. */
    private final long logMark;

    /** Whether it is a HackRF on this machine, and not one behind SoapyRemote. */
    private final boolean usesLibhackrf;

    private final Map<Direction, Tuning> tunings = new EnumMap<>(Direction.class);

    private final Map<Direction, SoapyGains> gains = new EnumMap<>(Direction.class);
    private final List<SoapyStream> streams = new ArrayList<>();
    private Map<String, Double> leastGainsDb = Map.of();
    private @Nullable String guardedSerial;

    private SoapyDevice(SoapyLibrary library, String arguments) {
        this.library = library;
        SoapyHandles.Held held = library.handles.make(arguments);
        handle = held.handle();
        name = held.name();
        driver = held.driver();
        usesLibhackrf = SoapyHandles.argument(arguments, "driver").equals("hackrf");
        api = library.api;
        logMark = library.log.mark();
    }

    public static SoapyDevice open(String arguments) {
        SoapyHandles.requireDriver(arguments);
        return new SoapyDevice(SoapyLibrary.load(), arguments);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String versions() {
        return "SoapySDR " + library.version() + ", hardware " + library.hardwareInfo(handle);
    }

    @Override
    public boolean canTransmit() {
        return api.SoapySDRDevice_getNumChannels(handle, code(Direction.TRANSMIT)) > 0;
    }

    @Override
    public boolean isFullDuplex() {
        return api.SoapySDRDevice_getFullDuplex(handle, code(Direction.RECEIVE), 0) != 0;
    }

    @Override
    public String caveat() {
        List<String> caveats = new ArrayList<>();
        if (driver.does(Driver.Habit.HIDES_OVERRUNS) && tunings.containsKey(Direction.RECEIVE)) {
            caveats.add(name + "'s module does not report samples lost inside the radio"
                    + (usesLibhackrf ? "; `radio` hackrf does" : ", so they show only as bad frames"));
        }
        String errors = library.log.errorsSince(logMark);
        if (!errors.isEmpty()) {
            caveats.add("SoapySDR logged: " + errors);
        }
        return String.join("; ", caveats);
    }

    @Override
    public Abilities abilities(Direction direction) {
        int way = code(direction);
        List<Range> rates = Range.join(
                library.ranges(count -> api.SoapySDRDevice_getSampleRateRange(handle, way, 0, count)),
                driver.unstatedRatesHz());
        return new Abilities(
                library.ranges(count -> api.SoapySDRDevice_getFrequencyRange(handle, way, 0, count)),
                rates,
                rates.stream()
                        .map(driver.goodRatesHz()::overlap)
                        .filter(range -> range.min() <= range.max())
                        .toList(),
                Range.join(
                        library.ranges(count -> api.SoapySDRDevice_getBandwidthRange(handle, way, 0, count)),
                        driver.unstatedFiltersHz()),
                gains(direction).ranges(/* held= */ false),
                gains(direction).ranges(/* held= */ true),
                library.strings(count -> api.SoapySDRDevice_listAntennas(handle, way, 0, count)),
                format(direction).bits());
    }

    @Override
    public Tuning tune(Direction direction, Tuning tuning) {
        int way = code(direction);
        if (tuning.biasTee() && driver.biasTee(direction).isEmpty()) {
            throw new BadInput("lowcrest knows of no bias tee on " + name + "; leave out `bias-tee`");
        }
        if (direction == Direction.TRANSMIT) {
            // Some radios calibrate on the air as they tune, at whatever gain they were left with.
            Gains shared = new Gains(gains(direction).ranges(/* held= */ false));
            leastGainsDb = shared.share(shared.total().min());
            setGains(direction, leastGainsDb);
        }
        Tuning before = tunings.get(direction);
        // Setting the same again would make a Lime calibrate again.
        if (before == null || !before.withGains(tuning.gainsDb()).equals(tuning)) {
            setAllButGains(way, tuning);
        }
        Map<String, Double> gainsDb = new LinkedHashMap<>();
        tuning.gainsDb().forEach((stage, db) -> {
            set(stage + " gain", () -> gains(direction).set(stage, db));
            gainsDb.put(stage, gains(direction).get(stage));
        });
        Tuning actual = new Tuning(
                api.SoapySDRDevice_getFrequency(handle, way, 0),
                api.SoapySDRDevice_getSampleRate(handle, way, 0),
                api.SoapySDRDevice_getBandwidth(handle, way, 0),
                gainsDb,
                library.string(api.SoapySDRDevice_getAntenna(handle, way, 0)),
                tuning.biasTee());
        tunings.put(direction, actual);
        if (direction == Direction.TRANSMIT) {
            setGains(direction, leastGainsDb);
        }
        return actual;
    }

    private void setAllButGains(int way, Tuning tuning) {
        if (!tuning.antenna().isEmpty()) {
            set("antenna", () -> api.SoapySDRDevice_setAntenna(handle, way, 0, tuning.antenna()));
        }
        set("rate", () -> api.SoapySDRDevice_setSampleRate(handle, way, 0, tuning.rateHz()));
        if (tuning.filterHz() > 0) {
            set("bandwidth", () -> api.SoapySDRDevice_setBandwidth(handle, way, 0, tuning.filterHz()));
        }
        set("frequency", () -> api.SoapySDRDevice_setFrequency(handle, way, 0, tuning.frequencyHz(), null));
        if (api.SoapySDRDevice_hasGainMode(handle, way, 0) != 0) {
            set("gain mode", () -> api.SoapySDRDevice_setGainMode(handle, way, 0, (byte) 0));
        }
    }

    @Override
    public void setReceiveGains(Map<String, Double> gainsDb) {
        tunings.put(Direction.RECEIVE, tuning(Direction.RECEIVE).withGains(gainsDb));
        setGains(Direction.RECEIVE, gainsDb);
    }

    @Override
    public Output output() {
        if (usesLibhackrf) {
            HackRfLibrary.load().requireFitToTransmit();
            String serial = library.hardwareInfo(handle).getOrDefault("serial", "");
            GuardProcess.watch(serial);
            guardedSerial = serial;
        }
        return new SoapyOutput(
                stream(Direction.TRANSMIT), tuning(Direction.TRANSMIT).rateHz());
    }

    @Override
    public Input input() {
        return new SoapyInput(stream(Direction.RECEIVE));
    }

    @Override
    public void close() {
        streams.forEach(SoapyStream::close);
        tunings.keySet().forEach(direction -> writeBiasTee(direction, false));
        library.handles.unmake(handle);
        if (guardedSerial != null) {
            GuardProcess.forget(guardedSerial);
        }
    }

    /** Ahead of each start. */
    void prepare(Direction direction) {
        Tuning tuning = tuning(direction);
        if (driver.does(Driver.Habit.FORGETS_AT_STOPS)) {
            check(api.SoapySDRDevice_setBandwidth(handle, code(direction), 0, tuning.filterHz()));
            if (tuning.gainsDb().getOrDefault(Gains.AMPLIFIER, 0.0) > 0) {
                // Version 0.3.3 only notes the amplifier's setting; a high overall gain switches it. The stages follow,
                // before the start.
                check(api.SoapySDRDevice_setGain(handle, code(direction), 0, HACKRF_GAIN_WITH_AMPLIFIER_DB));
            }
        }
        setGains(direction, tuning.gainsDb());
        // A model that has no bias tee may refuse even to switch it off.
        int status = writeBiasTee(direction, tuning.biasTee());
        if (status != 0 && tuning.biasTee()) {
            throw new BadInput(
                    name + " refused its bias tee (" + api.SoapySDRDevice_lastError() + "); leave out `bias-tee`");
        }
    }

    /** After a stream's set-up, and each stop. Some transmitters leak their carrier for as long as they are open, so the gain goes down. */
    void rest(Direction direction) {
        if (direction == Direction.TRANSMIT) {
            leastGainsDb.forEach(gains(direction)::set);
        }
    }

    private void setGains(Direction direction, Map<String, Double> gainsDb) {
        gainsDb.forEach((stage, db) -> check(gains(direction).set(stage, db)));
    }

    private SoapyGains gains(Direction direction) {
        return gains.computeIfAbsent(direction, way -> new SoapyGains(library, handle, driver, way));
    }

    private int writeBiasTee(Direction direction, boolean on) {
        return driver.biasTee(direction)
                .map(setting -> api.SoapySDRDevice_writeSetting(handle, setting, Boolean.toString(on)))
                .orElse(0);
    }

    void check(int status) {
        if (status != 0) {
            throw lost();
        }
    }

    /** With the last errors that the module logged, which may be the only word of the cause. */
    RadioException lost() {
        String errors = library.log.errorsSince(logMark);
        return RadioException.lost(errors.isEmpty() ? name : name + " (" + errors + ")");
    }

    private SoapyStream stream(Direction direction) {
        SoapyStream.Format format = format(direction);
        Pointer stream =
                library.setUpStream(handle, code(direction), format.layout().name(), driver.streamArguments(direction));
        if (stream == null) {
            throw new RadioException("cannot " + direction.verb() + " on " + name + " ("
                    + api.SoapySDRDevice_lastError() + "); check it with SoapySDRUtil --probe");
        }
        // A bladeRF 2.0 has just switched its transmitter on, at a gain of its own choosing.
        rest(direction);
        SoapyStream opened = new SoapyStream(this, direction, stream, format);
        streams.add(opened);
        return opened;
    }

    /** The device's own format where we have it, so that the module need not convert. */
    private SoapyStream.Format format(Direction direction) {
        DoubleByReference fullScale = new DoubleByReference();
        String own = library.string(api.SoapySDRDevice_getNativeStreamFormat(handle, code(direction), 0, fullScale));
        if (own.equals("CS8") || own.equals("CU8")) {
            return new SoapyStream.Format(SampleFormat.valueOf(own), 1, 8);
        } else if (own.equals("CS16") && fullScale.getValue() >= 128) {
            return new SoapyStream.Format(SampleFormat.CS16, (float) (fullScale.getValue() / 32768), (int)
                    Math.min(MOST_BITS, Math.round(Math.log(2 * fullScale.getValue()) / Math.log(2))));
        }
        return new SoapyStream.Format(SampleFormat.CF32, 1, 0);
    }

    private void set(String what, IntSupplier call) {
        long mark = library.log.mark();
        boolean failed = call.getAsInt() != 0;
        String logged = library.log.errorsSince(mark);
        if (failed || (driver.does(Driver.Habit.ONLY_LOGS_FAILURES) && !logged.isEmpty())) {
            String error = failed ? api.SoapySDRDevice_lastError() : logged;
            throw new BadInput(
                    name + " refused its " + what + " (" + error + "); see its ranges with SoapySDRUtil --probe");
        }
    }

    private Tuning tuning(Direction direction) {
        return Objects.requireNonNull(tunings.get(direction));
    }

    static int code(Direction direction) {
        return direction == Direction.TRANSMIT ? 0 : 1;
    }
}
