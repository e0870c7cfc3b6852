package lowcrest.lab.curves;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.lab.Schemes;
import lowcrest.lab.stats.Proportion;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Test;

class FrameErrorSweepTest {
    private static List<FrameErrorSweep.Point> sweep(
            Code code, int bytes, ChannelModel channel, int frames, double... snrsDb) {
        return new FrameErrorSweep(
                        Profile.DEFAULT,
                        DriveSettings.LINEAR,
                        TrueAmplifier.steady(Amplifier.NONE),
                        code,
                        16,
                        bytes,
                        AirSettings.cheap(channel, 0, 0),
                        frames,
                        frames,
                        1)
                .run(Schemes.ofdm(Modulation.QPSK), snrsDb, new Sweeper(2))
                .get(0)
                .points();
    }

    /** Theory, 1 − (1 − Q(√snr))^12032, gives 0.34 at 12 dB and 0.64 at 11.5. */
    @Test
    void uncodedLossIsWithinHalfADecibelOfTheoryAndNeverBetter() {
        Proportion lost =
                sweep(Code.NONE, 1500, ChannelModel.AWGN, 400, 12).get(0).lost();
        assertTrue(lost.high() > 0.34 && lost.high() < 0.64, lost.toString());
    }

    @Test
    void codedQpskNeedsLessThanFourAndAHalfDecibels() {
        List<FrameErrorSweep.Point> points = sweep(Code.CONV_1_2, 1500, ChannelModel.AWGN, 150, 3, 4.5);
        assertTrue(points.get(0).lost().low() > 0.3 && points.get(1).lost().high() < 0.1, points.toString());
    }

    /** On flat Rayleigh fading a frame is lost when the draw is under the code's threshold, about 3 dB: 1 − e^(−2/10). */
    @Test
    void lossOnFlatFadingIsTheOutageProbability() {
        Proportion lost =
                sweep(Code.CONV_1_2, 800, ChannelModel.RAYLEIGH, 500, 10).get(0).lost();
        assertTrue(lost.low() < 0.18 && lost.high() > 0.18, lost.toString());
    }

    /** Newcombe (1998), table II. */
    @Test
    void intervalsAreWilsons() {
        assertEquals(0.2553, new Proportion(81, 263).low(), 1e-4);
        assertEquals(0.3662, new Proportion(81, 263).high(), 1e-4);
        assertEquals(0.1611, new Proportion(0, 20).high(), 1e-4);
    }

    @Test
    void theCrossingIsInterpolatedOnALogarithmicAxis() {
        ErrorCurve curve = new ErrorCurve(
                "",
                List.of(
                        new ErrorCurve.Point(6, new Proportion(1, 100)),
                        new ErrorCurve.Point(5, new Proportion(100, 100))));
        assertEquals(5.5, curve.crossingDb(0.1, 3), 1e-9);
        assertEquals(Double.NaN, curve.crossingDb(0.001, 3));
    }
}
