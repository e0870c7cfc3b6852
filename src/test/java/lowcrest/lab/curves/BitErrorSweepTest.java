package lowcrest.lab.curves;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.lab.Schemes;
import lowcrest.lab.stats.ErrorTally;
import lowcrest.lab.stats.Proportion;
import lowcrest.lab.stats.Theory;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Equalizer;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("on-17")
class BitErrorSweepTest {
    private static final Profile SMALL = new Profile(32, 8, 0, 1, 1e6);

    private static BitErrorSweep.Point point(IdealSetup setup, Modulation modulation, double esN0Db, int minErrors) {
        return BitErrorSweep.uncoded(setup, Equalizer.MMSE, minErrors, 100_000_000)
                .run(Schemes.ofdm(modulation), new double[] {esN0Db}, new Sweeper(2))
                .get(0)
                .points()
                .get(0);
    }

    /** Q(√10); (3Q(x) + 2Q(3x) − Q(5x))/4 with x = √2; and (1 − √(10/11))/2. */
    @Test
    void theoryGivesTheTextbookValues() {
        assertEquals(7.827e-4, Theory.berOnAwgn(Modulation.QPSK, 10), 1e-7);
        assertEquals(5.899e-2, Theory.berOnAwgn(Modulation.QAM16, 10), 1e-5);
        assertEquals(2.327e-2, Theory.berOnRayleigh(Modulation.BPSK, 10), 1e-5);
        assertEquals(11.92, Theory.ofdmPaprDb(2048, true, 1e-3), 0.005);
    }

    @ParameterizedTest
    @EnumSource(Modulation.class)
    void uncodedOfdmAgreesWithTheory(Modulation modulation) {
        double db = 3.0 * modulation.bits();
        double snr = Decibels.toPower(db);
        BitErrorSweep.Point awgn =
                point(IdealSetup.linear(Profile.DEFAULT, ChannelModel.AWGN, 1), modulation, db, 2000);
        assertEquals(1, awgn.bits().rate() / Theory.berOnAwgn(modulation, snr), 0.03);
        assertEquals(1, awgn.symbols().rate() / Theory.serOnAwgn(modulation, snr), 0.03);
        assertEquals(db - Decibels.ofPower(modulation.bits()), awgn.ebN0Db(), 1e-9);
        for (ChannelModel fading : List.of(ChannelModel.RAYLEIGH, ChannelModel.ETU)) {
            Proportion bits = point(IdealSetup.linear(Profile.DEFAULT, fading, 1), modulation, db, 4000)
                    .bits();
            assertEquals(1, bits.rate() / Theory.berOnRayleigh(modulation, snr), 0.05);
        }
    }

    /** On two paths the errors come a block at a time, and intervals for independent bits miss most of the time. */
    @Test
    void intervalsCoverTheTruthThoughErrorsComeInBursts() {
        double truth = Theory.berOnRayleigh(Modulation.QAM16, Decibels.toPower(20));
        int covered = 0;
        int naive = 0;
        for (int seed = 1; seed <= 300; seed++) {
            Proportion bits = point(IdealSetup.linear(SMALL, ChannelModel.rayleigh(2), seed), Modulation.QAM16, 20, 100)
                    .bits();
            Proportion independent = new Proportion(bits.failures(), bits.trials());
            covered += bits.low() < truth && truth < bits.high() ? 1 : 0;
            naive += independent.low() < truth && truth < independent.high() ? 1 : 0;
        }
        assertTrue(covered >= 274 && covered <= 295 && naive < 200, covered + " and " + naive + " of 300");
    }

    @Test
    void aPointWithNoErrorsIsNotTakenToBeFreeOfBursts() {
        List<BitErrorSweep.Point> points = BitErrorSweep.uncoded(
                        IdealSetup.linear(SMALL, ChannelModel.rayleigh(2), 1), Equalizer.MMSE, 100, 100_000)
                .run(Schemes.ofdm(Modulation.QPSK), new double[] {5, 80}, new Sweeper(1))
                .get(0)
                .points();
        Proportion none = points.get(1).bits();
        assertEquals(0, none.failures());
        assertTrue(none.high() > 3 * new Proportion(0, none.trials()).high());
    }

    /** At −20 dB every frame has half its bits wrong, so frames differ no more than a binomial's would. */
    @Test
    void aPointWhereEveryFrameErrsDoesNotVouchForSmallBursts() {
        ErrorTally saturated = new ErrorTally(1000);
        ErrorTally rare = new ErrorTally(1000);
        for (int frame = 0; frame < 100; frame++) {
            saturated = saturated.plus(490 + frame % 21);
            rare = rare.plus(0);
        }
        Proportion none = ErrorTally.along(List.of(saturated, rare), tally -> tally, new double[] {-20, 22})
                .get(1);
        assertEquals(500, none.designEffect(), 5);
    }

    @Test
    void threadsChangeNoNumber() {
        DriveSettings drive = DriveSettings.of(new RappAmplifier(0.5, 2), DriveTarget.aclr(35));
        BitErrorSweep sweep = new BitErrorSweep(
                new IdealSetup(Profile.DEFAULT, drive, ChannelModel.EVA, 50, 3),
                Code.CONV_3_4,
                Equalizer.MMSE,
                100,
                BitErrorSweep.Axis.PEAK_SNR,
                30,
                300_000,
                0);
        List<Scheme> schemes = Stream.of(WaveformKind.AWPM, WaveformKind.SLM_WHT_WEI)
                .map(kind -> Schemes.of(kind, Modulation.QAM16))
                .toList();
        double[] snrsDb = {12, 20, 28};
        List<BitErrorSweep.Curve> one = sweep.run(schemes, snrsDb, new Sweeper(1));
        assertTrue(one.get(0).points().get(1).bits().failures() > 0);
        assertEquals(one, sweep.run(schemes, snrsDb, new Sweeper(5)));
    }

    /** Clarke's spectrum leaks (π·fD·T)²/6 of the power between subcarriers, which acts as noise. */
    @Test
    void dopplerLeavesTheFloorThatTheoryGives() {
        double dopplerHz = 1000;
        double leak = Math.pow(Math.PI * dopplerHz * 128 / 2e6, 2) / 6;
        IdealSetup setup = new IdealSetup(Profile.DEFAULT, DriveSettings.LINEAR, ChannelModel.ETU, dopplerHz, 1);
        Proportion bits =
                point(setup, Modulation.QPSK, Double.POSITIVE_INFINITY, 400).bits();
        assertEquals(1, bits.rate() / Theory.berOnRayleigh(Modulation.QPSK, 1 / leak), 0.25);
    }

    /** A limiter at an input back-off γ² passes 1 − e^(−γ²) of a Gaussian signal's power. */
    @Test
    void anInputBackoffGivesTheOutputBackoffOfTheory() {
        DriveSettings limiter = new DriveSettings(
                new RappAmplifier(0.5, Double.POSITIVE_INFINITY),
                false,
                DriveSettings.Crest.OFF,
                OptionalDouble.empty(),
                DriveTarget.inputBackoff(2));
        SteadyDrive drive = SteadyDrive.calibrate(
                new IdealSetup(Profile.DEFAULT, limiter, ChannelModel.AWGN, 0, 1),
                Schemes.ofdm(Modulation.QAM16).get(0));
        assertEquals(2 - Decibels.ofPower(1 - Math.exp(-Decibels.toPower(2))), drive.backoffDb(), 0.03);
    }
}
