package lowcrest.radio.soapy;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import lowcrest.radio.Direction;
import lowcrest.radio.Range;
import lowcrest.radio.hackrf.HackRfDevice;

/** What a SoapySDR module does that its interface does not tell. {@link #TABLE} holds every such difference, from the modules' sources. */
final class Driver {
    enum Habit {
        /** It moves only whole buffers, behind those that libhackrf holds. */
        WHOLE_BUFFERS,
        /** One filter serves both directions, and each stop switches the amplifier and the bias tee off. */
        FORGETS_AT_STOPS,
        /** Its stages are a HackRF's, but it states no steps, and would read back gains that the radio does not have. */
        HACKRF_STAGES,
        /** A setting that fails is only logged, and what is read back is the request. */
        ONLY_LOGS_FAILURES,
        /** It states one gain range for all frequencies, and ignores a gain that the present one lacks. */
        IGNORES_EXCESS_GAIN,
        /** In one process, every name for such a radio opens the one that was found first. */
        ONE_FOR_A_PROCESS,
        /** Lost samples show in the receive stream's status, and not in its reads. */
        OVERRUNS_IN_STATUS,
        /** Nothing tells of samples lost inside the radio. */
        HIDES_OVERRUNS,
        /** It reports no short gap in a burst, so gaps are reckoned from the clock. */
        HIDES_UNDERRUNS,
        /** Its radios are across a network, which a search for them would probe. */
        NETWORKED
    }

    /**
     * A gain stage whose setting is not a gain in decibels.
     *
     * @param name what lowcrest calls it
     * @param zero the setting that counts as 0 dB
     * @param dbPerUnit negative for a reduction; the mean step, where the steps are uneven
     */
    record Scale(String name, double zero, double dbPerUnit) {
        double toDb(double setting) {
            return (setting - zero) * dbPerUnit + 0.0; // never minus zero
        }

        double toSetting(double db) {
            return zero + Math.round(db / dbPerUnit);
        }

        Range toDb(Range settings) {
            double one = toDb(settings.min());
            double other = toDb(settings.max());
            return new Range(Math.min(one, other), Math.max(one, other), Math.abs(dbPerUnit));
        }
    }

    /** The first row that matches counts. Each names a module and, after it, the driver keys that its radios give. */
    private static final List<Driver> TABLE = List.of(
            new Driver("hackrf")
                    .has(Habit.WHOLE_BUFFERS, Habit.FORGETS_AT_STOPS, Habit.HACKRF_STAGES)
                    .has(Habit.ONLY_LOGS_FAILURES, Habit.HIDES_OVERRUNS)
                    .goodRates(HackRfDevice.LEAST_GOOD_RATE_HZ, Double.MAX_VALUE)
                    .biasTee("bias_tx", "bias_tx"),
            // It accepts faster rates, and then drops samples without a word.
            new Driver("rtlsdr").goodRates(0, 2.4e6).biasTee("biastee", "biastee"),
            // The stages are the tuner's register indices.
            new Driver("airspy")
                    .scales("LNA", new Scale("LNA", 0, 2.25))
                    .scales("MIX", new Scale("MIX", 0, 1))
                    .scales("VGA", new Scale("VGA", 0, 3))
                    .biasTee("biastee", "biastee"),
            // Both stages are reductions. RFGR counts the LNA's states, whose decibels vary with the model and the
            // band.
            new Driver("sdrplay")
                    .scales("IFGR", new Scale("IF", 59, -1))
                    .holds("RFGR")
                    .biasTee("biasT_ctrl", "biasT_ctrl"),
            new Driver("plutosdr")
                    .has(Habit.ONE_FOR_A_PROCESS, Habit.IGNORES_EXCESS_GAIN)
                    .has(Habit.HIDES_OVERRUNS, Habit.HIDES_UNDERRUNS)
                    .alsoFilters(0.2e6, 56e6),
            // Raising IAMP distorts. The usual transmit queue, of four million samples, would delay every answer to
            // feedback.
            new Driver("lime.*|fx3|ft601|pciexillybus")
                    .has(Habit.OVERRUNS_IN_STATUS, Habit.HIDES_UNDERRUNS)
                    .holds("IAMP")
                    .streams(Direction.TRANSMIT, Map.of("bufferLength", "524288")),
            // The usual 32 buffers last 16 ms at 8 MS/s.
            new Driver("bladerf")
                    .has(Habit.HIDES_UNDERRUNS)
                    .streams(Direction.TRANSMIT, Map.of("buffers", "128", "transfers", "16"))
                    .streams(Direction.RECEIVE, Map.of("buffers", "128", "transfers", "16"))
                    .biasTee("biastee_tx", "biastee_rx"),
            // It lists the rates of its present clock, and changes the clock for others.
            new Driver("b200").alsoRates(16e6, 61.44e6),
            // The B2xx are the USRPs on USB.
            new Driver("uhd").searches("type=b200"),
            new Driver("remote|netsdr|rfspace|redpitaya|rtltcp|spyserver|iris").has(Habit.NETWORKED));

    private final String names;
    private final Set<Habit> habits = EnumSet.noneOf(Habit.class);
    private final Map<String, Scale> scales = new HashMap<>();
    private final Map<Direction, String> biasTees = new EnumMap<>(Direction.class);
    private final Map<Direction, Map<String, String>> streamArguments = new EnumMap<>(Direction.class);
    private String heldStage = "";
    private String searchArguments = "";
    private Range goodRatesHz = new Range(0, Double.MAX_VALUE, 0);
    private List<Range> unstatedRatesHz = List.of();
    private List<Range> unstatedFiltersHz = List.of();

    private Driver(String names) {
        this.names = names;
    }

    /** By a module's name or a radio's driver key. One that is not in the table is taken at its word. */
    static Driver named(String name) {
        return TABLE.stream()
                .filter(driver -> name.toLowerCase(Locale.ROOT).matches(driver.names))
                .findFirst()
                .orElseGet(() -> new Driver(""));
    }

    boolean does(Habit habit) {
        return habits.contains(habit);
    }

    Optional<Scale> scale(String stage) {
        return Optional.ofNullable(scales.get(stage));
    }

    /** Whether a stage keeps the module's own value unless the user names it. */
    boolean isHeld(String stage) {
        return stage.equals(heldStage);
    }

    /** The setting that switches a port's bias tee. */
    Optional<String> biasTee(Direction direction) {
        return Optional.ofNullable(biasTees.get(direction));
    }

    Map<String, String> streamArguments(Direction direction) {
        return streamArguments.getOrDefault(direction, Map.of());
    }

    /** What keeps a search off the network: nothing, or a comma and further arguments. */
    String searchArguments() {
        return searchArguments;
    }

    Range goodRatesHz() {
        return goodRatesHz;
    }

    /** Rates that it takes and does not list. */
    List<Range> unstatedRatesHz() {
        return unstatedRatesHz;
    }

    List<Range> unstatedFiltersHz() {
        return unstatedFiltersHz;
    }

    private Driver has(Habit... more) {
        habits.addAll(List.of(more));
        return this;
    }

    private Driver scales(String stage, Scale scale) {
        scales.put(stage, scale);
        return this;
    }

    private Driver holds(String stage) {
        heldStage = stage;
        return this;
    }

    private Driver biasTee(String transmitSetting, String receiveSetting) {
        biasTees.put(Direction.TRANSMIT, transmitSetting);
        biasTees.put(Direction.RECEIVE, receiveSetting);
        return this;
    }

    private Driver streams(Direction direction, Map<String, String> arguments) {
        streamArguments.put(direction, arguments);
        return this;
    }

    private Driver searches(String arguments) {
        searchArguments = "," + arguments;
        return this;
    }

    private Driver goodRates(double leastHz, double mostHz) {
        goodRatesHz = new Range(leastHz, mostHz, 0);
        return this;
    }

    private Driver alsoRates(double leastHz, double mostHz) {
        unstatedRatesHz = List.of(new Range(leastHz, mostHz, 0));
        return this;
    }

    private Driver alsoFilters(double leastHz, double mostHz) {
        unstatedFiltersHz = List.of(new Range(leastHz, mostHz, 0));
        return this;
    }
}
