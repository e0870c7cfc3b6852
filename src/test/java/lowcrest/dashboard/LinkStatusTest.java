package lowcrest.dashboard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.Transmitter;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.station.watch.ReceiveTap;
import lowcrest.station.watch.SendTap;
import lowcrest.station.watch.Watch;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;
import org.junit.jupiter.api.Test;

/** The verdicts on made-up runs, tick by tick, with no clock. */
class LinkStatusTest {
    private static final Profile PROFILE = Profile.DEFAULT;
    private static final int FRAMES_A_TICK = 10;
    private static final int BYTES = 100;

    private final Subject subject = new Subject("test", PROFILE, Subject.Medium.RADIO).goodput("bytes", () -> 0);
    private final Watch watch = Watch.of(PROFILE, true, true);
    private final ReceiveTap receiver = Objects.requireNonNull(watch.receiver());
    private final SendTap sender = Objects.requireNonNull(watch.sender());
    private final ReceivedFrame heard = new ReceivedFrame(PROFILE);
    private final OutgoingFrame sent = new Transmitter(
                    PROFILE,
                    DriveSettings.LINEAR,
                    WaveformKind.OFDM.with(WaveformSettings.DEFAULTS),
                    Modulation.QPSK,
                    Code.NONE,
                    16)
            .transmit(new byte[BYTES], BYTES);
    private final List<Counts> recent = new ArrayList<>();
    private LinkStatus status;
    private long clipped;
    private long underruns;

    @Test
    void aReceiverTellsSilenceCallsFailuresAndAWeakSignalApartAndForgetsEach() {
        status = new LinkStatus(subject, false, true);
        assertAfter(2, () -> {}, "Listening", "yet");
        assertAfter(2, () -> {}, "Link down", "No frame has been heard for 4 s. Check that the far node runs");
        assertAfter(1, () -> hear(0, 0, 20), "Connecting", "yet");
        assertAfter(3, () -> hear(0, 0, 20), "No data", "Only calls");
        assertAfter(
                4, () -> hear(BYTES, 0, 7), "Link down", "none decodes. The SNR of 7.0 dB is too low for ofdm qpsk");
        assertAfter(4, () -> hear(BYTES, 3, 7), "Link poor", "70% of the frames fail");
        assertAfter(
                1,
                () -> {
                    hear(BYTES, 3, 7);
                    clipped += 100;
                },
                "Link poor",
                "The receiver clips");
        heard.combined = true;
        assertAfter(4, () -> hear(BYTES, 4, 7), "Link up", "");
        heard.combined = false;
        assertAfter(4, () -> hear(BYTES, 8, 20), "Link up", "");
        assertAfter(4, () -> hear(BYTES, 10, -4), "Link poor", "The SNR is −4.0 dB");
        assertAfter(4, () -> {}, "Link down", "No frame has been heard for 4 s");
        assertAfter(1, () -> hear(BYTES, 10, 20), "Link up", "");
    }

    @Test
    void aSenderGoesByItsFeedback() {
        status = new LinkStatus(subject, true, false);
        assertAfter(2, () -> {}, "Calling", "yet");
        assertAfter(2, () -> {}, "Link down", "No feedback has come for 4 s");
        assertAfter(11, () -> send(10, 20), "Link up", "");
        assertAfter(11, () -> send(2, 9), "Link poor", "fails to get 80% of what is sent. Its SNR is 9.0 dB");
        assertAfter(4, () -> send(0, 5), "Link down", "acknowledged nothing for 4 s");
        assertAfter(
                1,
                () -> {
                    send(0, 5);
                    underruns++;
                },
                "Link down",
                "The transmitter runs out of samples");
        assertAfter(11, () -> send(10, -3), "Link poor", "SNR is −3.0 dB");
        subject.feedback(false);
        assertAfter(4, () -> {}, "Sending", "cannot tell");
    }

    @Test
    void anIdleTunnelIsUpAndOneThatIsNotHeardIsDown() {
        subject.twoWay(() -> 0);
        status = new LinkStatus(subject, true, true);
        assertAfter(
                11,
                () -> {
                    hear(BYTES, 10, 20);
                    send(0, 20);
                },
                "Link up",
                "");
        assertAfter(4, () -> hear(BYTES, 10, 20), "Link down", "The far node may not hear it");
    }

    @Test
    void aPageWithBothEndsCountsTheFramesThatWereNeverFound() {
        status = new LinkStatus(subject, true, true);
        assertAfter(
                4,
                () -> {
                    hear(BYTES, 10, 20);
                    IntStream.range(0, 4).forEach(n -> send(10, 20));
                },
                "Link poor",
                "75% of the frames fail");
    }

    private void hear(int bytes, int good, double snrDb) {
        setSnr(snrDb);
        heard.mode = sent.plan.mode;
        heard.header.payloadBytes = bytes;
        for (int n = 0; n < FRAMES_A_TICK; n++) {
            heard.status = n < good || bytes == 0 ? ReceivedFrame.Status.GOOD : ReceivedFrame.Status.CORRUPT;
            receiver.count(heard);
        }
    }

    private void send(int acknowledged, double snrDb) {
        sent.rationale.acknowledgedBytes += (long) acknowledged * BYTES;
        IntStream.range(0, FRAMES_A_TICK).forEach(n -> sender.sent(sent, 1));
        setSnr(snrDb);
        sender.fedBack(heard.channel);
    }

    private void setSnr(double db) {
        Arrays.fill(heard.channel.gain, (float) Decibels.toPower(db));
        Arrays.fill(heard.channel.noise, 1);
    }

    private void assertAfter(int seconds, Runnable eachTick, String title, String why) {
        if (recent.isEmpty()) {
            count();
        }
        for (int tick = 0; tick < 2 * seconds; tick++) {
            eachTick.run();
            count();
            status.add(recent);
        }
        LinkStatus.Verdict verdict = status.verdict();
        assertTrue(verdict.title().equals(title) && verdict.why().contains(why), verdict.toString());
        assertEquals(title.equals("Link up"), verdict.level() == LinkStatus.Level.GOOD);
    }

    private void count() {
        double timeS = 0.5 * recent.size();
        recent.add(new Counts(
                timeS,
                timeS,
                sender.sums(),
                sender.feedbackSums(),
                receiver.sums(),
                1000L * recent.size(),
                0,
                sender.acknowledgedBytes(),
                0,
                0,
                underruns,
                clipped,
                0,
                Map.of(),
                0,
                List.of()));
    }
}
