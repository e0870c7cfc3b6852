package lowcrest.link.mac;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.dsp.Decibels;
import lowcrest.link.arq.ReceiveWindow;
import lowcrest.link.wire.Feedback;
import lowcrest.link.wire.Records;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceiveChain;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.station.Loopback;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RepliesTest {
    private static final Profile PROFILE = Profile.DEFAULT;

    private final Replies replies = new Replies(PROFILE, DriveSettings.LINEAR, null);
    private final OutgoingFrame frame = replies.newFrame();
    private final Feedback report = new Feedback(PROFILE.subcarriers());

    private byte[] message(double snrDb) {
        Arrays.fill(report.channel.gain, (float) Decibels.toPower(snrDb));
        Arrays.fill(report.channel.noise, 1);
        report.linkId = 7;
        report.firstMissing = 1000;
        byte[] message = new byte[Feedback.maxBytes(PROFILE.subcarriers())];
        return Arrays.copyOf(message, report.encode(report.channel, null, message));
    }

    @ParameterizedTest
    @CsvSource({"20, true, false", "20, false, true", "0, true, true"})
    void onlyTheFirstCopyOnAGoodLinkHasTheWholeChannel(double snrDb, boolean first, boolean brief) {
        byte[] message = message(snrDb);
        replies.seal(frame, message, message.length, 2, first);
        byte[] sent = new byte[message.length];
        Feedback read = new Feedback(PROFILE.subcarriers());
        assertTrue(read.decode(sent, Records.take(Records.FEEDBACK, frame.payload, frame.header.payloadBytes, sent)));
        assertEquals(List.of(brief, 1000), List.of(read.isCoarse, read.firstMissing));
        assertEquals(snrDb, Decibels.ofPower(read.channel.meanGain() / read.channel.meanNoise()), 0.25);
        assertEquals(brief, frame.header.payloadBytes < message.length / 5);
    }

    /** The weakest data mode needs about −1.5 dB. */
    @Test
    void aWeakLinksReplyArrivesWheneverItsHeaderDoes() {
        byte[] message = message(-3.5);
        List<ReceivedFrame.Status> heard = new ArrayList<>();
        Loopback air = new Loopback(PROFILE, AirSettings.cheap(ChannelModel.AWGN, 0, -3.5), 1)
                .into(ReceiveChain.withoutHarq(PROFILE, reply -> heard.add(reply.status)));
        for (int n = 0; n < 100; n++) {
            replies.seal(frame, message, message.length, n % 3, n % 3 == 2);
            replies.chain().modulate(frame);
            replies.chain().shape(frame);
            air.send(frame);
            air.idle(2000);
        }
        assertTrue(heard.size() > 70, heard.size() + " headers");
        assertEquals(Set.of(ReceivedFrame.Status.GOOD), Set.copyOf(heard));
    }

    @ParameterizedTest
    @ValueSource(doubles = {6250, 100e3, 2e6, 10e6})
    void theLongestMessageFitsAReplysFrame(double widthHz) {
        Profile profile = Profile.ofWidth(widthHz, 915e6);
        Replies own = new Replies(profile, DriveSettings.LINEAR, null);
        OutgoingFrame out = own.newFrame();
        Feedback longest = new Feedback(profile.subcarriers());
        ReceiveWindow window = new ReceiveWindow();
        byte[] message = new byte[Feedback.maxBytes(profile.subcarriers())];
        Arrays.fill(longest.channel.noise, 1);
        for (int ahead : List.of(1, 400, 460, 720, 1250, Feedback.WINDOW - 1)) {
            window.add(ahead);
            window.describe(longest);
            for (float snr : List.of(1f, 100f)) {
                Arrays.fill(longest.channel.gain, snr);
                own.seal(out, message, longest.encode(longest.channel, null, message), 2, true);
                assertTrue(out.sampleCount() <= out.samples.capacity(), ahead + " ahead, at an SNR of " + snr);
            }
        }
    }
}
