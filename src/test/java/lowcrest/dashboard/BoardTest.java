package lowcrest.dashboard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.Impairments;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.meter.Ccdf;
import lowcrest.link.DatagramSource;
import lowcrest.link.LinkSettings;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.station.SimulatedLink;
import lowcrest.station.Threading;
import lowcrest.station.ring.Waiting;
import lowcrest.station.watch.Watch;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;
import org.junit.jupiter.api.Test;

/** The page's numbers, against what the simulation was set to and what the nodes report by themselves. */
class BoardTest {
    private static final Profile PROFILE = Profile.DEFAULT;
    private static final double SNR_DB = 20;
    private static final int DATAGRAMS = 40;
    private static final int DATAGRAM_BYTES = 1000;

    private record Watched(SimulatedLink.Result result, JsonNode state, Http metrics) {
        JsonNode panel(String id) {
            return state.path("signal")
                    .valueStream()
                    .filter(panel -> panel.path("id").asText().equals(id))
                    .findFirst()
                    .orElseThrow();
        }

        double[] values(String id, int series, String axis) {
            JsonNode panel = panel(id);
            return panel.at("/series/" + series + "/" + axis)
                    .valueStream()
                    .mapToDouble(value -> value.asDouble() * panel.path("unit").asDouble())
                    .toArray();
        }
    }

    private static Watched run(WaveformKind waveform, DriveSettings drive, boolean sends, boolean receives)
            throws IOException {
        AtomicLong delivered = new AtomicLong();
        Watch watch = sends || receives ? Watch.of(PROFILE, sends, receives) : Watch.NONE;
        Subject subject = new Subject("test", PROFILE, Subject.Medium.SIMULATION).goodput("bytes", delivered::get);
        Board board = new Board(subject, watch, null, null);
        ModeChoices mode = ModeChoices.of(
                waveform.with(WaveformSettings.DEFAULTS), List.of(Modulation.QPSK), List.of(Code.CONV_1_2));
        AirSettings air =
                new AirSettings(ChannelModel.AWGN, 0, SNR_DB, AirSettings.Reference.FRAME, 0, 0, Impairments.NONE);
        DatagramSource source = new DatagramSource() {
            private int left = DATAGRAMS;

            @Override
            public int next(byte[] buffer, int at) {
                if (left == 0) {
                    return 0;
                }
                left--;
                return DATAGRAM_BYTES;
            }

            @Override
            public boolean ended() {
                return left == 0;
            }
        };
        SimulatedLink.Result result = new SimulatedLink(
                        new LinkSettings(PROFILE, 1, mode, 0, 16, 1),
                        drive,
                        TrueAmplifier.steady(drive.amplifier()),
                        air,
                        SimulatedLink.WayBack.USUAL,
                        1,
                        frame -> {})
                .run(
                        source,
                        (number, data, at, length) -> delivered.addAndGet(length),
                        () -> delivered.get() == DATAGRAMS * DATAGRAM_BYTES,
                        (samples, count) -> {},
                        UnaryOperator.identity(),
                        Threading.of(Waiting.BLOCKING).watchedBy(watch));
        board.tick();
        return new Watched(result, new ObjectMapper().readTree(board.state()), new Http(200, "", board.metrics()));
    }

    @Test
    void aLinearLinksFiguresAreThoseOfTheoryAndWatchingChangesNothing() throws IOException {
        Watched seen = run(WaveformKind.OFDM, DriveSettings.LINEAR, true, true);
        SimulatedLink.Result alone = run(WaveformKind.OFDM, DriveSettings.LINEAR, false, false).result;
        assertEquals(alone.heard().snrDb(), seen.result.heard().snrDb());
        assertEquals(alone.deliveredAtS(), seen.result.deliveredAtS());

        assertEquals(SNR_DB, seen.metrics.metric("snr_db"), 0.5);
        assertEquals(12, seen.metrics.metric("backoff_db"), 0.05);
        assertEquals(1, seen.metrics.metric("bits_per_symbol"), 1e-9);
        assertEquals(
                8 * DATAGRAMS * DATAGRAM_BYTES / alone.deliveredAtS(),
                seen.metrics.metric("goodput_bits_per_second"),
                1);
        assertEquals((double) alone.sent().frames(), seen.metrics.metric("sent_frames_total"));
        assertEquals((double) alone.heard().framesOk(), seen.metrics.metric("received_frames_total{result=\"good\"}"));
        assertEquals((double) alone.heard().samples(), seen.metrics.metric("received_samples_total"));
        assertEquals(Double.NaN, seen.metrics.metric("underruns_total"), "there is no radio to count them");

        assertEquals(
                SNR_DB, Arrays.stream(seen.values("channel", 0, "y")).average().orElseThrow(), 0.7);
        double[] received = seen.values("heard", 0, "y");
        // The first excerpt begins with the silence before the run and the probe.
        assertEquals(SNR_DB, meanDb(received, 200, 312) - meanDb(received, 0, 150), 1.2);
        double[] i = seen.values("constellation", 0, "x");
        double error = Arrays.stream(i)
                .map(x -> Math.pow(Math.abs(x) - Math.sqrt(0.5), 2))
                .average()
                .orElseThrow();
        assertEquals(-SNR_DB, Decibels.ofPower(2 * error), 1);
        // The eighth point is the level that one sample in a hundred passes.
        assertEquals(Ccdf.gaussianLevelDb(0.01), seen.values("ccdf", 0, "x")[7], 0.3);
        assertEquals(
                "Spectrum, sent to the converter",
                seen.panel("sent").path("title").asText());
    }

    @Test
    void aSendersSpectrumHasTheAmplifiersShouldersAndItsChannelComesFromFeedback() throws IOException {
        DriveSettings drive = new DriveSettings(
                new RappAmplifier(0.5, 2),
                false,
                DriveSettings.Crest.OFF,
                OptionalDouble.empty(),
                DriveTarget.aclr(30));
        Watched seen = run(WaveformKind.AWPM, drive, true, false);
        assertEquals(
                "Spectrum, amplifier model's output",
                seen.panel("sent").path("title").asText());
        double[] levels = seen.values("sent", 0, "y");
        assertEquals(0, meanDb(levels, 192, 320), 0.1);
        double aclrDb = seen.panel("sent").path("aclr_db").asDouble();
        assertTrue(aclrDb >= 30 && aclrDb < 36, "the frame's own meter gave " + aclrDb);
        assertEquals(-aclrDb, Math.max(meanDb(levels, 51, 179), meanDb(levels, 333, 461)), 0.5);
        assertEquals(-30, seen.values("sent", 2, "y")[0]);
        assertEquals(seen.result.sent().emission().backoffDb(), seen.metrics.metric("backoff_db"), 1e-6);
        assertEquals(seen.result.sent().emission().aclrDb(), seen.metrics.metric("aclr_db"), 0.2);

        assertEquals(seen.result.heard().snrDb(), seen.metrics.metric("snr_db"), 0.5);
        assertTrue(seen.panel("channel").path("caption").asText().contains("its tree has one leaf"));
        for (String id : List.of("heard", "constellation")) {
            assertTrue(seen.panel(id).path("why").asText().contains("only sends"));
        }
    }

    private static double meanDb(double[] levelsDb, int from, int to) {
        return Decibels.ofPower(Arrays.stream(levelsDb, from, to)
                .map(Decibels::toPower)
                .average()
                .orElseThrow());
    }
}
