package lowcrest.radio.hardware;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lowcrest.fault.BadInput;
import lowcrest.radio.Abilities;
import lowcrest.radio.Device;
import lowcrest.radio.Direction;
import lowcrest.radio.Gains;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Range;
import lowcrest.radio.Retuner;
import lowcrest.radio.Tuning;

/** Works out one direction's settings, and checks each against the device before the device sees it. */
public final class TuningPlan {
    /** The resampler is flat over this share of a rate. */
    private static final double USABLE_SHARE = 0.72;
    /** Room on a receiver for the carrier offset. */
    private static final double RECEIVE_MARGIN_HZ = 500e3;
    /** A transmitter must pass both adjacent channels, where predistortion works. */
    private static final double TRANSMIT_CHANNELS = 3.2;

    private static final double MOST_UPSAMPLING_UNASKED = 2;
    private static final double MAX_RATE_RATIO = 64;
    private static final double MAX_TUNING_ERROR_HZ = 10e3;

    private static final double FILTER_TOLERANCE = 0.02;

    /** A receiver of a channel under this width is tuned aside, by this share of the node's rate: just past the band that the node searches. */
    private static final double NARROW_HZ = 500e3;

    private static final double ASIDE_SHARE = 0.6;

    private TuningPlan() {}

    /**
     * Returns the settings for the receiver. Its high-pass cuts a notch a few kilohertz wide at its centre, which can swallow a narrow channel. So it is tuned aside,
     * unless the user has set an offset or a filter, its rate leaves no room, or that would move its transmitter too.
     */
    static RadioSettings ofReceiver(Device device, RadioSettings settings) {
        RadioSettings.Hardware hardware = settings.hardware();
        if (settings.receiveHz().isEmpty()
                || settings.bandwidthHz() >= Math.min(NARROW_HZ, settings.rateHz() / 2)
                || hardware.offsetHz() != 0
                || hardware.filterHz().isPresent()
                || (settings.transmitHz().isPresent() && !device.tunesEachWay())) {
            return settings;
        }
        Abilities can = device.abilities(Direction.RECEIVE);
        double rateHz = hardware.rateHz().orElseGet(() -> pickRate(can, settings));
        double asideHz = ASIDE_SHARE * settings.rateHz();
        return USABLE_SHARE * rateHz >= 2 * settings.rateHz()
                        && Range.allow(can.frequenciesHz(), settings.receiveHz().getAsDouble() + settings.rateHz())
                ? settings.withHardware(hardware.atRate(rateHz).withOffset(asideHz))
                : settings;
    }

    /** Tunes the device, and returns what it reads back. */
    static Tuning apply(Device device, Direction direction, double carrierHz, RadioSettings settings) {
        Abilities can = device.abilities(direction);
        RadioSettings.Hardware hardware = settings.hardware();
        String radio = device.name();
        boolean transmit = direction == Direction.TRANSMIT;
        double frequencyHz = require(
                radio,
                "tune to",
                (carrierHz + hardware.offsetHz()) / (1 + 1e-6 * hardware.correctionPpm()),
                can.frequenciesHz(),
                "MHz");
        double rateHz = require(
                radio, "run at", hardware.rateHz().orElseGet(() -> pickRate(can, settings)), can.ratesHz(), "MS/s");
        requireRoom(radio, rateHz, settings);
        if (hardware.rateHz().isEmpty() && settings.rateHz() > rateHz * (transmit ? 1 : MOST_UPSAMPLING_UNASKED)) {
            require(radio, "run at", settings.rateHz(), can.ratesHz(), "MS/s");
        }
        double offsetSpanHz = 2 * Math.abs(hardware.offsetHz());
        double wantedHz = offsetSpanHz
                + (transmit
                        ? TRANSMIT_CHANNELS * settings.bandwidthHz()
                        : (settings.neighbours() ? 4 : 1.25) * settings.bandwidthHz() + RECEIVE_MARGIN_HZ);
        double filterHz = can.filtersHz().isEmpty() ? 0 : pickFilter(can.filtersHz(), wantedHz, rateHz, settings);
        if (hardware.filterHz().isPresent()) {
            filterHz = require(radio, "filter to", hardware.filterHz().getAsDouble(), can.filtersHz(), "MHz");
        }
        Gains gains = new Gains(can.gains(), can.heldGains());
        Map<String, Double> gainsDb = gains.resolve(
                radio + "'s " + direction.verb() + " gain",
                transmit ? hardware.transmitGain() : hardware.receiveGain(),
                transmit ? gains.total().min() : gains.middleDb(),
                hardware.amplifier());
        Tuning actual = device.tune(
                direction,
                new Tuning(
                        frequencyHz,
                        rateHz,
                        filterHz,
                        gainsDb,
                        antenna(device, can, hardware.antenna()),
                        hardware.biasTee()));
        if (!(Math.abs(actual.frequencyHz() - frequencyHz) <= MAX_TUNING_ERROR_HZ
                && Math.abs(actual.rateHz() / rateHz - 1) < 0.1)) {
            throw new BadInput(radio + " took " + Range.number(actual.frequencyHz() / 1e6) + " MHz and "
                    + Range.number(actual.rateHz() / 1e6) + " MS/s, not what was asked; choose settings that it has");
        }
        return actual;
    }

    /** Refuses a rate from which the node's signal cannot be had whole. */
    public static void requireRoom(String source, double rateHz, RadioSettings settings) {
        double offsetSpanHz = 2 * Math.abs(settings.hardware().offsetHz());
        boolean untouched = Retuner.isSameRate(rateHz, settings.rateHz()) && offsetSpanHz == 0;
        String at = source + " at " + Range.number(rateHz / 1e6) + " MS/s is ";
        if (!untouched && !(rateHz * USABLE_SHARE >= settings.bandwidthHz() + offsetSpanHz)) {
            throw new BadInput(at + "too slow for a signal " + Range.number(settings.bandwidthHz() / 1e6) + " MHz wide"
                    + (offsetSpanHz > 0 ? " at this tuning offset" : "")
                    + "; it needs a higher rate, or a narrower profile at both ends, such as `profile` rtl-sdr");
        } else if (rateHz > MAX_RATE_RATIO * settings.rateHz()) {
            throw new BadInput(at + "over 64 times as fast as the signal; bring `rate` nearer");
        }
    }

    /** The node's own rate if the radio has it, and otherwise the nearest above, or the highest. */
    private static double pickRate(Abilities can, RadioSettings settings) {
        double withOffsetHz = spanHz(settings) / USABLE_SHARE;
        return Range.atLeast(
                can.goodRatesHz(),
                Math.max(
                        settings.rateHz(),
                        settings.hardware().offsetHz() == 0 ? 0 : 1e6 * Math.ceil(withOffsetHz / 1e6)));
    }

    /** The narrowest that is wide enough. One wider than the rate lets aliases in, so it is taken only if the signal needs it. */
    private static double pickFilter(List<Range> filtersHz, double wantedHz, double rateHz, RadioSettings settings) {
        double wideHz = Range.atLeast(filtersHz, Math.min(wantedHz, rateHz));
        double withinHz = Range.atMost(filtersHz, rateHz);
        return wideHz > rateHz && withinHz >= spanHz(settings) ? withinHz : wideHz;
    }

    /** What a user should know about a filter as it was read back; empty if nothing. */
    static String caveat(String radio, Tuning actual, RadioSettings settings) {
        String has = radio + "'s filter is " + Range.number(actual.filterHz() / 1e6) + " MHz";
        if (actual.filterHz() <= 0) {
            return "";
        } else if (actual.filterHz() < (1 - FILTER_TOLERANCE) * spanHz(settings)) {
            return has + ", which is narrower than the signal's " + Range.number(spanHz(settings) / 1e6) + " MHz";
        }
        double typedHz = settings.hardware().filterHz().orElse(actual.filterHz());
        return Math.abs(actual.filterHz() / typedHz - 1) > FILTER_TOLERANCE
                ? has + ", and not the `bandwidth` given"
                : "";
    }

    /** The band around the radio's own centre that holds the signal. */
    private static double spanHz(RadioSettings settings) {
        return settings.bandwidthHz() + 2 * Math.abs(settings.hardware().offsetHz());
    }

    /** A node that both sends and receives may list two names; each direction takes the first that it has. */
    private static String antenna(Device device, Abilities can, String typed) {
        if (typed.isEmpty()) {
            return "";
        }
        return Stream.of(typed.split(",", -1))
                .flatMap(name -> can.antennas().stream().filter(name.strip()::equalsIgnoreCase))
                .findFirst()
                .orElseThrow(() -> new BadInput(device.name() + " has no antenna '" + typed + "'; it has "
                        + String.join(", ", can.antennas())));
    }

    private static double require(String radio, String verb, double valueHz, List<Range> ranges, String unit) {
        if (!(valueHz > 0 && Range.allow(ranges, valueHz))) {
            throw new BadInput(radio + " cannot " + verb + " " + Range.number(valueHz / 1e6) + " " + unit
                    + "; choose from " + Range.describe(ranges, 1e6) + " " + unit);
        }
        return valueHz;
    }
}
