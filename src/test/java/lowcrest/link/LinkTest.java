package lowcrest.link;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.frame.FrameLayout;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.link.adapt.Threshold;
import lowcrest.link.arq.ReceiveWindow;
import lowcrest.link.wire.Feedback;
import lowcrest.link.wire.Records;
import lowcrest.modem.IncrementCombiner;
import lowcrest.modem.Mode;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.WaveformSettings;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinkTest {
    /** Codes whose misses no increment mends. */
    private static final List<Code> FIXED_RATES = List.of(Code.LDPC_1_2, Code.LDPC_2_3, Code.LDPC_3_4, Code.LDPC_5_6);

    @Property(seed = "1", tries = 20)
    void everyDatagramArrivesOnceAndOnlyLostOnesAreRepeated(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 6000) int datagrams,
            @ForAll @IntRange(max = 60) int lossPercent) {
        SplittableRandom random = new SplittableRandom(seed);
        Wire wire = new Wire();
        wire.choices = only(WaveformKind.OFDM);
        long[] decodedBytes = {0};
        wire.heard = frame -> random.nextInt(200) >= lossPercent;
        wire.answered = () -> random.nextInt(100) >= lossPercent;
        wire.decoded = frame -> {
            boolean good = random.nextInt(200) >= lossPercent;
            decodedBytes[0] += good ? frame.bytes() : 0;
            return good;
        };
        assertEquals(Step.FINISHED, wire.run(datagrams));
        assertEquals(
                IntStream.range(0, datagrams).boxed().toList(),
                wire.delivered.stream().sorted().toList());
        assertEquals(datagrams * (1000L + Records.DATAGRAM_OVERHEAD), decodedBytes[0]);
    }

    @Test
    void withoutFeedbackItProbesAfterThreeSecondsAndStopsAfterThirty() {
        Wire wire = new Wire();
        wire.answered = () -> false;
        assertEquals(Step.TIMED_OUT, wire.run(100_000));
        assertEquals(30, wire.now / 8e6, 0.01);
        List<Wire.Sent> late =
                wire.frames.stream().filter(frame -> frame.start() >= 3 * 8e6).toList();
        assertTrue(late.size() > 100 && late.stream().allMatch(frame -> frame.bytes() == 0));
        assertTrue(late.stream().mapToLong(Wire.Sent::samples).sum() < 0.05 * 27 * 8e6);
    }

    @Test
    void beforeFeedbackAsManyFramesAreBoldAsAReceiverHoldsAndTheRestAreRobust() {
        Wire wire = new Wire();
        wire.answered = () -> false;
        wire.run(300);
        List<Double> bits = wire.frames.stream()
                .filter(frame -> frame.bytes() > 0)
                .map(frame -> frame.mode().bitsPerSymbol())
                .toList();

        assertTrue(bits.stream().limit(IncrementCombiner.PAYLOADS).allMatch(each -> each > 0.5), bits.toString());
        assertEquals(0.5, bits.get(IncrementCombiner.PAYLOADS));
        assertEquals(
                FrameLayout.probeSamples(Wire.PROFILE, /* longPreamble= */ true),
                wire.frames.get(1).samples());
    }

    @Test
    void aGuessThatFailsGetsAnIncrement() {
        Wire wire = new Wire();
        wire.lack = 0.2;
        wire.decoded = frame -> wire.frames.size() != 2;

        assertEquals(Step.FINISHED, wire.run(100));
        assertEquals(
                List.of(wire.frames.get(2).bytes()),
                wire.frames.stream()
                        .filter(frame -> frame.sending() == 2)
                        .map(Wire.Sent::bytes)
                        .toList());
    }

    @Test
    void aTransferGoesOnAfterALongOutage() {
        Wire wire = new Wire();
        wire.heard = frame -> frame.start() < 1e6 || frame.start() > 20 * 8e6;
        assertEquals(Step.FINISHED, wire.run(9000));
        assertEquals(9000, wire.delivered.size());
    }

    @ParameterizedTest
    @CsvSource({"-1, QPSK", "2, QPSK", "9, QAM16", "15, QAM64", "23, QAM256", "34, QAM256", "38, QAM1024"})
    void theModeFollowsTheReportedSnr(double snrDb, Modulation modulation) {
        Wire wire = new Wire();
        wire.choices = only(WaveformKind.OFDM);
        wire.snrDb = (frame, k) -> snrDb;
        wire.run(100);
        assertEquals("ofdm bpsk ldpc-1/2", wire.frames.get(1).mode().toString());
        Mode mode = wire.frames.get(10).mode();
        assertEquals(modulation, mode.modulation());
        assertEquals(
                Math.min(snrDb, Threshold.of(modulation, Code.nr(1)).snrDb()),
                Threshold.of(modulation, mode.code()).snrDb(),
                0.5);
    }

    @Test
    void theTreeChangesWhenTheChannelDoesAndOnlyThen() {
        Wire wire = new Wire();
        SplittableRandom random = new SplittableRandom(1);
        wire.choices = only(WaveformKind.AWPM);
        wire.snrDb = (frame, k) -> (k / 8 == (frame < 50 ? 2 : 11) ? 5 : 25) + 0.3 * random.nextGaussian();
        wire.run(1000);
        Function<Integer, Set<String>> treesFrom = first -> wire.frames.subList(first, first + 40).stream()
                .map(Wire.Sent::tree)
                .collect(Collectors.toSet());
        assertEquals(1, treesFrom.apply(5).size());
        assertEquals(1, treesFrom.apply(55).size());
        assertNotEquals(treesFrom.apply(5), treesFrom.apply(55));
    }

    @Test
    void aChannelThatOutrunsTheFeedbackGetsNeitherLoadingNorTree() {
        Wire wire = new Wire();
        SplittableRandom random = new SplittableRandom(1);
        wire.snrDb = (frame, k) -> 20 + Decibels.ofPower(random.nextExponential());
        wire.run(300);
        assertTrue(wire.frames.stream()
                .skip(10)
                .allMatch(frame -> !frame.mode().isLoaded() && frame.tree().isEmpty()));
    }

    @Test
    void theLoadingFollowsANotchAsItMoves() {
        Wire wire = gmcWire("", ModeChoices.ANY_MODULATION);
        wire.snrDb = (frame, k) -> k / 32 == (frame < 20 ? 0 : 2) ? -5.0 : 22.0;
        wire.run(1500);

        List<Integer> before = wire.frames.get(19).bits();
        List<Integer> after = wire.frames.get(150).bits();
        assertEquals(List.of(0, 0), List.of(before.get(10), after.get(70)));
        assertTrue(before.get(70) >= 6 && after.get(10) >= 6, before + " " + after);
    }

    @Test
    void aLoadingKeepsAMarginForAChannelThatMoves() {
        double[] bits = new double[2];
        for (int moving = 0; moving < 2; moving++) {
            Wire wire = gmcWire("", ModeChoices.ANY_MODULATION);
            SplittableRandom random = new SplittableRandom(1);
            wire.choices = new ModeChoices(wire.choices.waveforms(), ModeChoices.ANY_MODULATION, FIXED_RATES, true);
            double jitterDb = 2.5 * moving;
            wire.snrDb = (frame, k) -> k < 32 ? -5 : 20 + jitterDb * random.nextGaussian();
            wire.run(400);
            bits[moving] = wire.frames.subList(20, 60).stream()
                    .filter(frame -> frame.mode().isLoaded())
                    .mapToDouble(frame -> frame.mode().code().rate()
                            * frame.bits().stream().mapToInt(b -> b).sum())
                    .average()
                    .orElseThrow();
        }
        assertTrue(bits[1] < 0.99 * bits[0], Arrays.toString(bits));
    }

    @ParameterizedTest
    @CsvSource({"'', false", "on, true", "off, false"})
    void aNamedModulationIsLoadedOnlyOnRequestAndKeepsItsMean(String loading, boolean loaded) {
        Wire wire = gmcWire(loading, List.of(Modulation.QAM16));
        wire.snrDb = (frame, k) -> k / 4.0;
        wire.run(100);

        Wire.Sent frame = wire.frames.get(10);
        assertEquals(loaded, frame.mode().isLoaded());
        assertEquals(loaded, frame.bits().get(0) < frame.bits().get(127));
        assertEquals(4 * 128, frame.bits().stream().mapToInt(b -> b).sum());
    }

    private static ModeChoices only(WaveformKind kind) {
        return ModeChoices.of(kind.with(WaveformSettings.DEFAULTS), ModeChoices.ANY_MODULATION, ModeChoices.ANY_CODE);
    }

    private static Wire gmcWire(String loading, List<Modulation> modulations) {
        Wire wire = new Wire();
        wire.choices = ModeChoices.of(
                WaveformKind.GMC.with(WaveformSettings.of(Map.of("loading", loading))),
                modulations,
                ModeChoices.ANY_CODE);
        return wire;
    }

    @Test
    void theOuterLoopOverrulesAnSnrThatFlatters() {
        Wire wire = new Wire();
        wire.choices = only(WaveformKind.OFDM);
        wire.decoded = frame -> frame.mode().bitsPerSymbol() <= 1.5;
        assertEquals(Step.FINISHED, wire.run(1000));
        assertTrue(wire.frames.stream().filter(wire.decoded).count() > 0.75 * wire.frames.size());
    }

    /** The reports say 35 dB throughout, but from the 30th frame on nothing over one bit a symbol arrives. */
    @Test
    void aLinkCannotStickInAModeThatFails() {
        Wire wire = new Wire();
        wire.choices = only(WaveformKind.OFDM);
        wire.snrDb = (frame, k) -> 35.0;
        wire.decoded = frame -> wire.frames.size() < 30 || frame.mode().bitsPerSymbol() <= 1;
        assertEquals(Step.FINISHED, wire.run(600));
        long lostRunning = wire.frames.stream()
                .skip(30)
                .takeWhile(frame -> frame.mode().bitsPerSymbol() > 1)
                .count();
        assertTrue(lostRunning > 5 && lostRunning < 100, lostRunning + " frames lost running");
    }

    @ParameterizedTest
    @CsvSource({"0.05", "0.4"})
    void anIncrementIsAsLongAsTheLackAndALittleMore(double lack) {
        Wire wire = new Wire();
        wire.choices = only(WaveformKind.OFDM);
        wire.snrDb = (frame, k) -> 15.0;
        wire.lack = lack;
        wire.decoded = frame -> wire.frames.size() != 20;
        assertEquals(Step.FINISHED, wire.run(300));
        List<Wire.Sent> increments =
                wire.frames.stream().filter(frame -> frame.sending() > 1).toList();
        assertEquals(1, increments.size());
        int preamble = wire.frames.get(0).samples();
        double share = (double) (increments.get(0).samples() - preamble)
                / (wire.frames.get(20).samples() - preamble);
        assertTrue(share > 0.9 * lack && share < lack + 0.08, "" + share);
    }

    @Test
    void aPayloadHasAtMostThreeSendingsAndLostFeedbackDoesNoHarm() {
        Wire wire = new Wire();
        SplittableRandom random = new SplittableRandom(1);
        wire.lack = 0.1;
        wire.heard = frame -> random.nextInt(10) > 0;
        wire.decoded = frame -> random.nextBoolean();
        wire.answered = random::nextBoolean;
        assertEquals(Step.FINISHED, wire.run(1000));
        assertEquals(
                IntStream.range(0, 1000).boxed().toList(),
                wire.delivered.stream().sorted().toList());
        assertEquals(3, wire.frames.stream().mapToInt(Wire.Sent::sending).max().orElseThrow());
    }

    /** With training after every block, a third of a bit a symbol would hold under 1700 bytes. */
    @Test
    void noRateIsChosenAtWhichADatagramWouldNotFit() {
        Wire wire = new Wire();
        wire.choices = only(WaveformKind.OFDM);
        wire.trainingSpacing = 1;
        wire.datagramBytes = 2048;
        wire.snrDb = (frame, k) -> -6.0;
        assertEquals(Step.FINISHED, wire.run(20));
        assertTrue(
                wire.frames.get(10).mode().bitsPerSymbol() < 0.5,
                wire.frames.get(10).mode().toString());
    }

    @Test
    void trainingGetsDenserAsTheReportedDopplerRises() {
        List<Integer> spacings = Stream.of(0, 200, 800)
                .map(dopplerHz -> {
                    Wire wire = new Wire();
                    wire.choices = only(WaveformKind.OFDM);
                    wire.snrDb = (frame, k) -> 20.0;
                    wire.frameBlocks = 0;
                    wire.trainingSpacing = 0;
                    wire.dopplerHz = dopplerHz;
                    wire.run(400);
                    return wire.frames.get(10).trainingSpacing();
                })
                .toList();
        // Training must sample the fading at twice the Doppler shift at least.
        assertTrue(
                spacings.get(0) >= 16 && spacings.get(1) < 16 && spacings.get(2) < spacings.get(1),
                spacings.toString());
        assertTrue((spacings.get(2) + 1) * Wire.PROFILE.blockS() < 1 / (2.0 * 800), spacings.toString());
    }

    @Test
    void lossesThatNoModeAvoidsDoNotSlowTheLink() {
        Wire wire = new Wire();
        SplittableRandom random = new SplittableRandom(1);
        wire.choices = only(WaveformKind.OFDM);
        wire.snrDb = (frame, k) -> 19.0;
        wire.decoded = frame -> frame.mode().bitsPerSymbol() <= 5 && random.nextInt(4) > 0;
        wire.run(2000);

        double bits = wire.frames.stream()
                .mapToDouble(frame -> frame.mode().bitsPerSymbol())
                .average()
                .orElseThrow();
        assertTrue(bits > 4.3, bits + " bits a symbol");
    }

    @Test
    void aLeafOfTheTreeHasOneModulationAndAFadedOneHasLess() {
        Wire wire = new Wire();
        wire.choices = ModeChoices.of(
                WaveformKind.AWPM.with(WaveformSettings.of(Map.of("loading", "on", "beta0", 9))),
                ModeChoices.ANY_MODULATION,
                ModeChoices.ANY_CODE);
        wire.snrDb = (frame, k) -> k < 64 ? 26 - k / 32.0 : 7 + k / 128.0;
        wire.run(200);

        Wire.Sent frame = wire.frames.get(10);
        assertEquals(
                List.of(Set.of(8), Set.of(2)),
                List.of(
                        Set.copyOf(frame.bits().subList(0, 64)),
                        Set.copyOf(frame.bits().subList(64, 128))));
    }

    @Test
    void aLostFrameIsRepeatedWithItsCodeAndBytesInLessTime() {
        Wire wire = new Wire();
        wire.choices = ModeChoices.of(
                WaveformKind.OFDM.with(WaveformSettings.DEFAULTS), ModeChoices.ANY_MODULATION, FIXED_RATES);
        wire.snrDb = (frame, k) -> 11.4;
        wire.decoded = frame -> wire.frames.size() != 20;
        wire.run(200);

        Wire.Sent lost = wire.frames.get(20);
        Wire.Sent repeat = wire.frames.get(23);
        assertEquals(
                List.of(lost.mode().code(), lost.bytes()), List.of(repeat.mode().code(), repeat.bytes()));
        assertTrue(
                repeat.samples() < 0.75 * lost.samples(),
                repeat.mode() + " " + repeat.samples() + " after " + lost.mode() + " " + lost.samples());
    }

    /** The words are SplitMix64's published ones for the seed 1234567. */
    @Test
    void aDatagramIsWhitenedAsDocumented() {
        byte[] payload = new byte[18];
        Records.putNumbered(Records.DATAGRAM, payload, 0, 1234567, new byte[11], 0, 11);
        assertEquals(
                "03000f0012d687" + HexFormat.of().toHexDigits(6457827717110365317L)
                        + HexFormat.of().toHexDigits(3203168211198807973L).substring(0, 6),
                HexFormat.of().formatHex(payload));
    }

    /** Each leaf's fed-back SNR hides the fade inside it, so the sender could not have found this tree itself. */
    @Test
    void withTreeFeedbackTheReceiverChoosesTheSameTreeInFewerBytes() {
        List<Wire> wires = Stream.of("channel", "tree")
                .map(mode -> {
                    Wire wire = new Wire();
                    wire.choices = ModeChoices.of(
                            WaveformKind.AWPM.with(
                                    WaveformSettings.of(Map.of("feedback", mode, "alpha", -6, "beta0", 3))),
                            ModeChoices.ANY_MODULATION,
                            ModeChoices.ANY_CODE);
                    wire.snrDb = (frame, k) -> k < 64 ? (k == 0 ? 30 : 24.5) : k < 96 ? 23 : 21;
                    assertEquals(Step.FINISHED, wire.run(200));
                    return wire;
                })
                .toList();
        assertEquals("80", wires.get(0).frames.get(10).tree());
        assertEquals(
                "80" + "00" + "0258" + "012c" + "ffff",
                wires.get(1).frames.get(10).tree());
        assertTrue(wires.get(1).feedbackBytes < wires.get(0).feedbackBytes / 4);
    }

    @Test
    void aDatagramFarAheadAcknowledgesNothing() {
        ReceiveWindow window = new ReceiveWindow();
        Feedback report = new Feedback(4);
        assertEquals(
                List.of(true, false, true, false, false, false),
                Stream.of(1, 1, 4095, 4096, Integer.MAX_VALUE, -1)
                        .map(window::add)
                        .toList());
        window.describe(report);
        assertEquals(
                List.of(1, 4095),
                IntStream.range(0, 5000).filter(report::acknowledges).boxed().toList());
    }
}
