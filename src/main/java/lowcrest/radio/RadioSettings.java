package lowcrest.radio;

import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.dsp.SampleSink;
import lowcrest.fault.BadInput;

/**
 * What a node wants of a radio.
 *
 * @param rateHz the rate of the node's own samples
 * @param bandwidthHz the part of that which holds the signal
 * @param transmitHz the carrier to send on; without one the radio can never transmit
 * @param simultaneous whether it must receive while it transmits
 * @param neighbours whether the receiver's filter should pass the adjacent channels too, as far as its rate allows
 * @param framed whether the receiver listens for our frames, so that anything else is another's signal
 * @param pipe present if the command has opened standard output for samples
 */
public record RadioSettings(
        double rateHz,
        double bandwidthHz,
        OptionalDouble transmitHz,
        OptionalDouble receiveHz,
        boolean simultaneous,
        Hardware hardware,
        boolean neighbours,
        boolean framed,
        Optional<Pipe> pipe) {
    /** Where a pipe's samples go, and whether the far end answers. */
    public record Pipe(SampleSink sink, boolean hasFeedback) {}

    /**
     * The radio's own settings.
     *
     * @param rateHz empty picks one that the radio has
     * @param offsetHz how far above the carrier the radio is tuned, which moves its DC spike off the signal
     * @param correctionPpm how much too fast its crystal is known to run; it is tuned that much lower
     * @param antenna empty for the device's own choice
     */
    public record Hardware(
            OptionalDouble rateHz,
            double offsetHz,
            double correctionPpm,
            OptionalDouble filterHz,
            GainSetting transmitGain,
            GainSetting receiveGain,
            boolean automaticGain,
            boolean amplifier,
            boolean biasTee,
            String antenna) {
        public static final Hardware DEFAULTS = new Hardware(
                OptionalDouble.empty(),
                0,
                0,
                OptionalDouble.empty(),
                GainSetting.UNSET,
                GainSetting.UNSET,
                true,
                false,
                false,
                "");

        public Hardware withFixedReceiveGain(GainSetting gain) {
            return new Hardware(
                    rateHz, offsetHz, correctionPpm, filterHz, transmitGain, gain, false, amplifier, biasTee, antenna);
        }

        public Hardware withOffset(double hertz) {
            return new Hardware(
                    rateHz,
                    hertz,
                    correctionPpm,
                    filterHz,
                    transmitGain,
                    receiveGain,
                    automaticGain,
                    amplifier,
                    biasTee,
                    antenna);
        }

        public Hardware atRate(double hertz) {
            return new Hardware(
                    OptionalDouble.of(hertz),
                    offsetHz,
                    correctionPpm,
                    filterHz,
                    transmitGain,
                    receiveGain,
                    automaticGain,
                    amplifier,
                    biasTee,
                    antenna);
        }
    }

    public RadioSettings(
            double rateHz,
            double bandwidthHz,
            OptionalDouble transmitHz,
            OptionalDouble receiveHz,
            boolean simultaneous,
            Hardware hardware) {
        this(rateHz, bandwidthHz, transmitHz, receiveHz, simultaneous, hardware, false, true, Optional.empty());
    }

    public RadioSettings withHardware(Hardware other) {
        return new RadioSettings(
                rateHz, bandwidthHz, transmitHz, receiveHz, simultaneous, other, neighbours, framed, pipe);
    }

    public RadioSettings hearingNeighbours() {
        return new RadioSettings(
                rateHz, bandwidthHz, transmitHz, receiveHz, simultaneous, hardware, true, framed, pipe);
    }

    /** For a pipe, which has no carrier and no hardware. */
    public static RadioSettings piped(double rateHz, Pipe pipe) {
        OptionalDouble none = OptionalDouble.empty();
        return new RadioSettings(rateHz, rateHz, none, none, false, Hardware.DEFAULTS, false, true, Optional.of(pipe));
    }

    /** For samples that are not our frames, and may fill all that a resampler keeps flat. */
    public static RadioSettings raw(
            double rateHz, OptionalDouble transmitHz, OptionalDouble receiveHz, Hardware hardware) {
        if (!(rateHz > 0)) {
            throw new BadInput("the sample rate must be positive, got " + rateHz);
        }
        return new RadioSettings(
                rateHz, 0.7 * rateHz, transmitHz, receiveHz, false, hardware, false, false, Optional.empty());
    }
}
