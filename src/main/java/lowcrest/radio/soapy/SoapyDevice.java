package lowcrest.radio.soapy;

import com.sun.jna.Pointer;
import com.sun.jna.ptr.DoubleByReference;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import lowcrest.fault.BadInput;
import lowcrest.radio.Abilities;
import lowcrest.radio.Device;
import lowcrest.radio.Direction;
import lowcrest.radio.Gains;
import lowcrest.radio.RadioException;
import lowcrest.radio.Range;
import lowcrest.radio.Tuning;
import lowcrest.radio.hackrf.GuardProcess;
import lowcrest.radio.hackrf.HackRfDevice;
import lowcrest.radio.hackrf.HackRfLibrary;
import lowcrest.recording.SampleFormat;
import org.jspecify.annotations.Nullable;

/** The first channel of any SoapySDR device. Gains are set by name: an overall gain may switch an RF amplifier on. */
public final class SoapyDevice implements Device {
    /** An RTL-SDR accepts more, and then drops samples without a word. */
    private static final double RTL_SDR_GOOD_RATE_HZ = 2.4e6;

    /** Twelve-bit radios often state a sixteen-bit full scale. */
    private static final int MOST_BITS = 12;

    private static final double HACKRF_GAIN_WITH_AMPLIFIER_DB = 61;
    private static final Map<String, String> BIAS_TEE_SETTINGS =
            Map.of("hackrf", "bias_tx", "rtlsdr", "biastee", "airspy", "biastee");

    final SoapyApi api;
    final Pointer handle;
    private final SoapyLibrary library;
    private final String name;
    private final String driver;
    /** Whether it is a HackRF on this machine, and not one behind SoapyRemote. */
    private final boolean usesLibhackrf;

    private final Map<Direction, Tuning> tunings = new EnumMap<>(Direction.class);
    private final List<SoapyStream> streams = new ArrayList<>();
    private Map<String, Double> leastGainsDb = Map.of();
    private @Nullable String guardedSerial;

    private SoapyDevice(SoapyLibrary library, Pointer handle, String arguments) {
        this.library = library;
        this.handle = handle;
        name = "soapy:" + arguments;
        usesLibhackrf = arguments.matches("(.*,)?\\s*driver=hackrf\\s*(,.*)?");
        api = library.api;
        driver = library.string(api.SoapySDRDevice_getDriverKey(handle)).toLowerCase(Locale.ROOT);
    }

    public static SoapyDevice open(String arguments) {
        if (!arguments.matches("(.*,)?\\s*driver=[^,]+(,.*)?")) {
            throw new BadInput("name the SoapySDR driver, as in soapy:driver=rtlsdr; 'lowcrest devices' lists them");
        }
        SoapyLibrary library = SoapyLibrary.load();
        Pointer handle = library.api.SoapySDRDevice_makeStrArgs(arguments);
        if (handle == null) {
            throw explain(library, arguments, library.api.SoapySDRDevice_lastError());
        }
        return new SoapyDevice(library, handle, arguments);
    }

    /** The HackRF module gives one text for every cause, so libhackrf itself is asked. */
    private static RadioException explain(SoapyLibrary library, String arguments, String error) {
        String name = "soapy:" + arguments;
        String cause = error.toLowerCase(Locale.ROOT);
        if (arguments.contains("driver=hackrf")) {
            HackRfLibrary.load()
                    .open(arguments.contains("serial=") ? arguments.replaceFirst(".*serial=([^,]*).*", "$1") : "")
                    .close();
        }
        if (cause.contains("busy")) {
            return new RadioException(name + " is busy; close the program that has it open");
        } else if (cause.contains("permission") || cause.contains("denied")) {
            return new RadioException("no permission to open " + name
                    + "; install its udev rules, join the plugdev group, and plug it in again");
        } else if (library.enumerate(arguments).isEmpty()) {
            return new RadioException("no radio matches " + name
                    + "; plug it in, install its SoapySDR module, and check with 'lowcrest devices'");
        }
        return new RadioException("cannot open " + name + " (" + error + "); check it with SoapySDRUtil --probe");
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
        if (isHackRf()) {
            return "SoapySDR's HackRF module does not report samples lost inside the radio; `radio` hackrf does";
        }
        return driver.matches("plutosdr|lime.*|fx3|ft601")
                ? name + "'s module does not report lost samples, so they show only as bad frames"
                : "";
    }

    @Override
    public Abilities abilities(Direction direction) {
        int way = code(direction);
        Map<String, Range> gains = new LinkedHashMap<>();
        for (String stage : library.strings(count -> api.SoapySDRDevice_listGains(handle, way, 0, count))) {
            SoapyApi.RangeValue range = api.SoapySDRDevice_getGainElementRange(handle, way, 0, stage);
            // The HackRF module states no steps, and would read back gains that the radio does not have.
            Range known = isHackRf() ? HackRfDevice.gains(direction).get(stage) : null;
            gains.put(
                    stage,
                    new Range(
                            range.minimum,
                            range.maximum,
                            known == null ? range.step : known.step() == known.max() ? range.maximum : known.step()));
        }
        List<Range> rates = library.ranges(count -> api.SoapySDRDevice_getSampleRateRange(handle, way, 0, count));
        Range good = new Range(
                isHackRf() ? HackRfDevice.LEAST_GOOD_RATE_HZ : 0,
                driver.equals("rtlsdr") ? RTL_SDR_GOOD_RATE_HZ : Double.MAX_VALUE,
                0);
        List<Range> goodRates = rates.stream()
                .map(good::overlap)
                .filter(range -> range.min() <= range.max())
                .toList();
        SoapyStream.Format format = format(direction);
        return new Abilities(
                library.ranges(count -> api.SoapySDRDevice_getFrequencyRange(handle, way, 0, count)),
                rates,
                goodRates,
                library.ranges(count -> api.SoapySDRDevice_getBandwidthRange(handle, way, 0, count)),
                gains,
                library.strings(count -> api.SoapySDRDevice_listAntennas(handle, way, 0, count)),
                format.bits());
    }

    @Override
    public Tuning tune(Direction direction, Tuning tuning) {
        int way = code(direction);
        if (direction == Direction.TRANSMIT) {
            // Some radios calibrate on the air as they tune, at whatever gain they were left with.
            Gains gains = new Gains(abilities(direction).gains());
            leastGainsDb = gains.share(gains.total().min());
            setGains(direction, leastGainsDb);
        }
        if (!tuning.antenna().isEmpty()) {
            set("antenna", api.SoapySDRDevice_setAntenna(handle, way, 0, tuning.antenna()));
        }
        set("rate", api.SoapySDRDevice_setSampleRate(handle, way, 0, tuning.rateHz()));
        if (tuning.filterHz() > 0) {
            set("bandwidth", api.SoapySDRDevice_setBandwidth(handle, way, 0, tuning.filterHz()));
        }
        set("frequency", api.SoapySDRDevice_setFrequency(handle, way, 0, tuning.frequencyHz(), null));
        if (api.SoapySDRDevice_hasGainMode(handle, way, 0) != 0) {
            set("gain mode", api.SoapySDRDevice_setGainMode(handle, way, 0, (byte) 0));
        }
        Map<String, Double> gainsDb = new LinkedHashMap<>();
        tuning.gainsDb().forEach((stage, db) -> {
            set(stage + " gain", api.SoapySDRDevice_setGainElement(handle, way, 0, stage, db));
            gainsDb.put(stage, api.SoapySDRDevice_getGainElement(handle, way, 0, stage));
        });
        if (tuning.biasTee() && !BIAS_TEE_SETTINGS.containsKey(driver)) {
            throw new BadInput("lowcrest knows of no bias tee on " + name + "; leave out `bias-tee`");
        }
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
        writeBiasTee(false);
        api.SoapySDRDevice_unmake(handle);
        if (guardedSerial != null) {
            GuardProcess.forget(guardedSerial);
        }
    }

    /** Ahead of each start. A HackRF has one filter for both directions, and every stop switches its amplifier and bias tee off. */
    void prepare(Direction direction) {
        Tuning tuning = tuning(direction);
        if (isHackRf()) {
            check(api.SoapySDRDevice_setBandwidth(handle, code(direction), 0, tuning.filterHz()));
            if (tuning.gainsDb().getOrDefault(Gains.AMPLIFIER, 0.0) > 0) {
                // Version 0.3.3 only notes the amplifier's setting; a high overall gain switches it. The stages follow,
                // before the start.
                check(api.SoapySDRDevice_setGain(handle, code(direction), 0, HACKRF_GAIN_WITH_AMPLIFIER_DB));
            }
        }
        setGains(direction, tuning.gainsDb());
        check(writeBiasTee(tuning.biasTee()));
    }

    /** After a stream's set-up, and each stop. Some transmitters leak their carrier for as long as they are open, so the gain goes down. */
    void rest(Direction direction) {
        if (direction == Direction.TRANSMIT) {
            leastGainsDb.forEach(
                    (stage, db) -> api.SoapySDRDevice_setGainElement(handle, code(direction), 0, stage, db));
        }
    }

    private void setGains(Direction direction, Map<String, Double> gainsDb) {
        gainsDb.forEach((stage, db) -> check(api.SoapySDRDevice_setGainElement(handle, code(direction), 0, stage, db)));
    }

    private int writeBiasTee(boolean on) {
        String setting = BIAS_TEE_SETTINGS.get(driver);
        return setting == null ? 0 : api.SoapySDRDevice_writeSetting(handle, setting, Boolean.toString(on));
    }

    void check(int status) {
        if (status != 0) {
            throw RadioException.lost(name);
        }
    }

    private SoapyStream stream(Direction direction) {
        SoapyStream.Format format = format(direction);
        Pointer stream =
                library.setUpStream(handle, code(direction), format.layout().name());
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

    private void set(String what, int status) {
        if (status != 0) {
            throw new BadInput(name + " refused its " + what + " (" + api.SoapySDRDevice_lastError()
                    + "); see its ranges with SoapySDRUtil --probe");
        }
    }

    boolean isHackRf() {
        return driver.equals("hackrf");
    }

    private Tuning tuning(Direction direction) {
        return Objects.requireNonNull(tunings.get(direction));
    }

    private static int code(Direction direction) {
        return direction == Direction.TRANSMIT ? 0 : 1;
    }
}
