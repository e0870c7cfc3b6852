package lowcrest.channel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import java.util.stream.Stream;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.fault.BadInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every kind of channel leaves a signal's power as it was, on average, so that an SNR is what it says. */
class ChannelGainTest {
    private static final double BAND_HZ = 2e6;
    private static final int CHIPS = 1024;

    static Stream<ChannelModel> fixed() {
        return Stream.of(
                ChannelModel.AWGN,
                ChannelModel.CHAFII,
                ChannelModel.EPA.withoutFading(),
                ChannelModel.EVA.withoutFading(),
                ChannelModel.ETU.withoutFading(),
                ChannelModel.rayleigh(4).withoutFading(),
                ChannelModel.ofTaps(new double[] {30, 20, 10}, new double[] {0, 10, -5}));
    }

    static Stream<ChannelModel> moving() {
        float[][] taps = {{3, 0, 3, 0, 2, 1}, {0, 1, 1, 2, 0, 2}, {-1, 0, -1, 0, -2, 0}};
        return Stream.of(
                ChannelModel.RAYLEIGH,
                ChannelModel.rayleigh(4),
                ChannelModel.EPA,
                ChannelModel.EVA,
                ChannelModel.ETU,
                ChannelModel.replaying(new ChannelHistory(new double[] {0, 1, 4}, taps, 0.5 / BAND_HZ, 20)));
    }

    @ParameterizedTest
    @MethodSource("fixed")
    void aFixedChannelKeepsThePowerAtAnyRate(ChannelModel channel) {
        for (double ratio : new double[] {1, 1.25, 2, 2.5, 4, 8}) {
            assertEquals(0, airGainDb(channel, 0, BAND_HZ, ratio, 1), 0.03, "at " + ratio);
            assertEquals(0, airGainDb(channel, 0, 10 * BAND_HZ, ratio, 1), 0.1, "wide, at " + ratio);
        }
    }

    /** 8000 Rayleigh draws have a standard error of 0.05 dB. */
    @ParameterizedTest
    @MethodSource("moving")
    void aMovingChannelKeepsItOnAverage(ChannelModel channel) {
        assertEquals(0, airGainDb(channel, 0, BAND_HZ, 2, 8000), 0.15);
        assertEquals(0, airGainDb(channel, 0, BAND_HZ / 2, 2, 8000), 0.15);
        // With no oversampling, paths between the samples lose a little at the band's edges.
        assertEquals(-0.1, airGainDb(channel, 0, BAND_HZ, 1, 8000), 0.2);
    }

    @Test
    void soDoesATableUnderDoppler() {
        assertEquals(0, airGainDb(ChannelModel.CHAFII, 100, BAND_HZ, 2, 4000), 0.15);
    }

    /** Sweeps with ideal knowledge send through this, and plan on its response. */
    @ParameterizedTest
    @MethodSource({"fixed", "moving"})
    void aKnownChannelKeepsItAndSaysSo(ChannelModel channel) {
        Samples loop = flat(2);
        KnownChannel known = new KnownChannel(channel, 0, 2 * BAND_HZ, 2, 128, 2 * loop.capacity());
        SplittableRandom random = new SplittableRandom(1);
        Samples response = new Samples(128);
        int draws = channel.fades(0) || channel.history().isPresent() ? 8000 : 1;
        double measured = 0;
        double told = 0;
        for (int draw = 0; draw < draws; draw++) {
            known.redraw(random);
            known.response(response);
            Samples x = Signals.slice(loop, 0, 2 * loop.capacity());
            known.apply(x, 0, x.capacity());
            measured += Signals.meanPower(Signals.slice(x, loop.capacity(), loop.capacity())) / draws;
            told += Signals.meanPower(response) / draws;
        }
        assertEquals(0, Decibels.ofPower(measured), 0.15);
        assertEquals(0, Decibels.ofPower(told / measured), 0.05);
    }

    @Test
    void aChannelThatPassesNothingIsRefused() {
        ChannelModel silent = ChannelModel.replaying(new ChannelHistory(new double[] {0}, new float[1][4], 1e-7, 20));
        String message = assertThrows(BadInput.class, () -> airGainDb(silent, 0, BAND_HZ, 4, 1))
                .getMessage();
        assertTrue(message.contains("passes no power"), message);
    }

    /** The power of a loop's second pass, once the channel has filled. */
    private static double airGainDb(ChannelModel channel, double dopplerHz, double bandHz, double ratio, int draws) {
        AirSettings settings = new AirSettings(
                channel, dopplerHz, Double.POSITIVE_INFINITY, AirSettings.Reference.FRAME, 0, 0, Impairments.NONE);
        Air air = Air.forRecording(settings, ratio * bandHz, bandHz, 1, 1, 1);
        Samples loop = flat(ratio);
        Correlator sums = new Correlator();
        double[] energy = {0};
        for (int draw = 0; draw < draws; draw++) {
            air.redrawFading();
            air.pass(loop, 0, loop.capacity(), 1, (samples, count) -> {});
            air.pass(loop, 0, loop.capacity(), 1, (samples, count) -> energy[0] += sums.energy(samples, 0, count));
        }
        return Decibels.ofPower(energy[0] / draws / loop.capacity());
    }

    /** A chirp of unit power, whose spectrum is flat over the band. */
    private static Samples flat(double ratio) {
        Samples chirp = new Samples(CHIPS);
        for (int n = 0; n < CHIPS; n++) {
            chirp.re[n] = (float) Math.cos(Math.PI * n * n / CHIPS);
            chirp.im[n] = (float) Math.sin(Math.PI * n * n / CHIPS);
        }
        return Signals.withPower(Signals.resampled(chirp, (int) (ratio * CHIPS)), 1);
    }
}
