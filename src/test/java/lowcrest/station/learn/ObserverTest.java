package lowcrest.station.learn;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Converter;
import lowcrest.amplifier.OutputStage;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.amplifier.learn.UnknownAmplifier;
import lowcrest.config.ModeOptions;
import lowcrest.config.Values;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.dsp.meter.Signals;
import lowcrest.link.DatagramSource;
import lowcrest.link.LinkSettings;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.Radio;
import lowcrest.radio.SampleListener;
import lowcrest.station.Threading;
import lowcrest.station.TransmitNode;
import lowcrest.station.ring.Breaker;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Test;

/** A sender with no feedback, whose amplifier a simulated coupler lets it hear. The truth is metered before the coupler. */
class ObserverTest {
    private static final Profile PROFILE = Profile.DEFAULT;
    private static final double LIMIT_DB = 40;
    private static final Amplifier RAPP = new RappAmplifier(0.5, 2);

    private record Outcome(TransmitNode.Result sent, double trueAdjacentDb, double lastAdjacentDb) {
        Observed observed() {
            return sent.observed().orElseThrow();
        }

        Learning.State learnt() {
            return sent.learnt().orElseThrow();
        }
    }

    /**
     * @param spurDbc a copy of the output in the upper neighbour, of which nothing in the channel itself tells
     * @param gain from the amplifier to the observer, whose converter clips at 1
     */
    private static Outcome run(double seconds, double spurDbc, double gain, double noiseDbfs) throws IOException {
        LinkSettings link = new ModeOptions(
                        Values.of(ModeOptions.ALL, Map.of("waveform", "ofdm", "modulation", "qpsk")))
                .link(PROFILE, 1);
        DriveSettings drive = DriveSettings.of(new UnknownAmplifier(Optional.empty()), DriveTarget.aclr(LIMIT_DB));
        TransmitNode node = new TransmitNode(link, drive, frame -> {});
        OwnFrames observer = node.learning().orElseThrow().observe();
        OutputStage amplifier = new OutputStage(RAPP, Converter.IDEAL, PROFILE.oversample());
        GaussianNoise noise = new GaussianNoise(1);
        LeakageMeter meter = new LeakageMeter(PROFILE.oversample());
        Leakage whole = new Leakage();
        Leakage last = new Leakage();
        Consumer<Samples> coupler = x -> {
            Samples heard = Signals.scaled(x, gain);
            noise.add(heard, 0, heard.capacity(), Decibels.toPower(noiseDbfs));
            for (int n = 0; n < heard.capacity(); n++) {
                heard.re[n] = Math.max(-1, Math.min(1, heard.re[n]));
                heard.im[n] = Math.max(-1, Math.min(1, heard.im[n]));
            }
            observer.accept(heard, heard.capacity());
        };
        while (!observer.knowsNoise()) {
            coupler.accept(new Samples(5000));
        }
        Radio radio = new Radio() {
            @Override
            public void transmit(Samples frame, int count) {
                Samples out = Signals.slice(frame, 0, count);
                amplifier.amplify(out, count);
                Samples spur = Signals.scaled(out, 1);
                new Mixer().mix(spur, 0, count, 0, 2 * Math.PI * LeakageMeter.SPACING / PROFILE.oversample());
                Arithmetic.addScaled(spur, 0, (float) Decibels.toAmplitude(spurDbc), out, 0, count);
                Leakage one = new Leakage();
                meter.measure(out, count, one);
                whole.add(one);
                if (node.samples() > PROFILE.samples(0.75 * seconds)) {
                    last.add(one);
                }
                coupler.accept(out);
            }

            @Override
            public void idle(int count) {
                coupler.accept(new Samples(count));
            }

            @Override
            public void endTransmission() {}

            @Override
            public void startReceiving(SampleListener listener) {
                throw new UnsupportedOperationException();
            }
        };
        SplittableRandom random = new SplittableRandom(1);
        DatagramSource source = new DatagramSource() {
            @Override
            public int next(byte[] buffer, int at) {
                byte[] data = new byte[1000];
                random.nextBytes(data);
                System.arraycopy(data, 0, buffer, at, data.length);
                return ended() ? 0 : data.length;
            }

            @Override
            public boolean ended() {
                return node.samples() > PROFILE.samples(seconds);
            }
        };
        TransmitNode.Result sent = node.run(source, null, radio, Threading.INLINE, new Breaker());
        return new Outcome(sent, whole.firstDb(), last.firstDb());
    }

    @Test
    void itLearnsWithNoFarNodeAndReadsTheTrueAclrUnderNoiseAsStrongAsTheLeakage() throws IOException {
        // The output settles near −11 dBFS, and a quarter of the noise lies in each channel.
        Outcome run = run(1.2, -200, 1, -11 - LIMIT_DB + 4);
        assertTrue(run.learnt().capDbfs() > -6, "the cap is " + run.learnt().capDbfs());
        assertTrue(run.trueAdjacentDb >= LIMIT_DB, "the ACLR is " + run.trueAdjacentDb);
        assertEquals(run.trueAdjacentDb, run.observed().aclrDb(), 0.5);
        assertTrue(run.observed().hidden() > 0, "the first, weak frames lie too near the noise");
    }

    @Test
    void itHoldsTheLimitOnLeakageThatNoModelShows() throws IOException {
        double spurDbc = -LIMIT_DB - 2;
        Outcome run = run(1.2, spurDbc, 1, -70);
        assertTrue(
                run.lastAdjacentDb >= LIMIT_DB && run.lastAdjacentDb < LIMIT_DB + 1.2,
                "the ACLR is " + run.lastAdjacentDb);
        assertEquals(run.trueAdjacentDb, run.observed().aclrDb(), 0.2);

        Outcome deafened = run(1.2, spurDbc, 1, -35);
        assertEquals(0, deafened.observed().measured());
        assertTrue(deafened.observed().hidden() > 0 && deafened.learnt().hasLearnt());
        assertTrue(deafened.lastAdjacentDb < LIMIT_DB, "the model alone keeps " + deafened.lastAdjacentDb);
    }

    @Test
    void anObserverThatClipsOrHearsNothingMeasuresNothingAndTheDriveStaysLow() throws IOException {
        Outcome clipping = run(0.3, -200, 12, -60);
        assertTrue(clipping.observed().clipped() > 0);
        assertEquals(0, clipping.observed().measured());
        assertTrue(clipping.learnt().capDbfs() < -15);

        Outcome deaf = run(0.3, -200, 0, -60);
        assertEquals(0, deaf.observed().heard());
        assertFalse(deaf.learnt().hasLearnt());
    }

    @Test
    void aStaleMeasurementLapsesUnlessItWasBadNews() {
        Samples x = Signals.resampled(whiteChips(), 8192 * PROFILE.oversample());
        Leakage heard = new TaperedMeter(PROFILE.oversample()).measure(x, x.capacity());
        for (double excess : new double[] {0, 0.5}) {
            MeasuredNeighbours neighbours = new MeasuredNeighbours(PROFILE, heard.firstDb());
            assertEquals(Double.NaN, neighbours.excess(0));
            neighbours.add(1, heard, 0, heard.firstDb() - Decibels.ofPower(1 - excess));
            assertEquals(excess + 0.06, neighbours.excess(1.2), 1e-6);
            assertEquals(excess == 0, Double.isNaN(neighbours.excess(2)));
            assertEquals(Double.NaN, neighbours.excess(60));
        }
    }

    private static Samples whiteChips() {
        Samples chips = new Samples(8192);
        new GaussianNoise(2).add(chips, 0, chips.capacity(), 1);
        return chips;
    }
}
