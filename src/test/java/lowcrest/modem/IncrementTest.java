package lowcrest.modem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lowcrest.Fixtures;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.coding.bits.BigEndian;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Test;

/** A frame of QPSK at rate 3/4, heard at 1 dB, where a bit carries 0.563 of information; and what may follow it. */
class IncrementTest {
    private static final Profile PROFILE = HeardStream.PROFILE;
    private static final int BYTES = 3000;
    private static final byte[] PAYLOAD = Fixtures.bytes(BYTES, 1);

    private record Heard(boolean whole, double lack) {}

    private final HeardStream stream = new HeardStream(AirSettings.cheap(ChannelModel.AWGN, 0, 1));
    private final Modulator modulator = new Modulator(PROFILE);
    private final OutgoingFrame frame = new OutgoingFrame(PROFILE);

    @Test
    void aFailedFrameLacksWhatTheoryHasAndThatMuchParityMendsIt() {
        send(WaveformKind.OFDM, Modulation.QPSK, 0);
        send(WaveformKind.SC_FDE, Modulation.QPSK, (int) (8 * BYTES * (0.32 + 0.08) / 0.563));
        List<Heard> heard = receive();
        assertEquals(1.03 + 0.14 / 4 - 0.563 / 0.75, heard.get(0).lack, 0.04);
        assertEquals(List.of(false, true), heard.stream().map(Heard::whole).toList());
        assertTrue(Double.isNaN(heard.get(1).lack));
    }

    @Test
    void aThirdSendingAddsToTheSecondInAnotherModulation() {
        send(WaveformKind.OFDM, Modulation.QPSK, 0);
        send(WaveformKind.OFDM, Modulation.QAM16, 12000);
        send(WaveformKind.GMC, Modulation.QPSK, 12000);
        List<Heard> heard = receive();
        assertEquals(
                List.of(false, false, true), heard.stream().map(Heard::whole).toList());
        assertTrue(heard.get(1).lack > 0.1 && heard.get(1).lack < heard.get(0).lack - 0.02, heard.toString());
    }

    @Test
    void nothingIsHeldAfterThreeSendings() {
        send(WaveformKind.OFDM, Modulation.QPSK, 0);
        send(WaveformKind.OFDM, Modulation.QPSK, 500);
        send(WaveformKind.OFDM, Modulation.QPSK, 500);
        send(WaveformKind.OFDM, Modulation.QPSK, 30000);
        assertEquals(
                List.of(false, false, true, true),
                receive().stream()
                        .map(heard -> !heard.whole && Double.isNaN(heard.lack))
                        .toList());
    }

    @Test
    void anotherLinksIncrementLeavesTheFrameAsItIsHeld() {
        send(WaveformKind.OFDM, Modulation.QPSK, 0);
        Sendings first = new Sendings();
        first.copy(frame.plan.earlier);
        frame.header.linkId = 5;
        send(WaveformKind.OFDM, Modulation.QPSK, 20000);
        frame.header.linkId = 0;
        frame.plan.earlier.copy(first);
        send(WaveformKind.OFDM, Modulation.QPSK, 20000);
        assertEquals(
                List.of(false, false, true),
                receive().stream().map(Heard::whole).toList());
    }

    @Test
    void anIncrementsHeaderNamesTheFrameBeforeInPlaceOfItsBytes() {
        frame.header.frameNumber = 0xABB;
        send(WaveformKind.OFDM, Modulation.QPSK, 0);
        assertEquals(8, BigEndian.read(frame.header.packed(), 5, 1) >> 4);
        send(WaveformKind.OFDM, Modulation.QPSK, 500);
        assertEquals(9, BigEndian.read(frame.header.packed(), 5, 1) >> 4);
        assertEquals(0xABC, BigEndian.read(frame.header.packed(), 8, 3) >> 2 & 0x7FFF);
    }

    private void send(WaveformKind waveform, Modulation modulation, int incrementBits) {
        frame.plan.mode = Mode.of(waveform, modulation, Code.nr(0.75));
        frame.plan.incrementBits = incrementBits;
        frame.header.frameNumber++;
        System.arraycopy(PAYLOAD, 0, frame.payload, 0, BYTES);
        modulator.framer.seal(frame, BYTES);
        modulator.modulate(frame);
        Arithmetic.scale(
                frame.samples,
                0,
                (float) Decibels.toAmplitude(-DriveSettings.LINEAR.target().db()),
                frame.samples,
                0,
                frame.sampleCount());
        frame.plan.earlier.add(frame.header, frame.channelBits);
        stream.add(frame);
    }

    private List<Heard> receive() {
        stream.idle(64);
        List<Heard> heard = new ArrayList<>();
        ReceiveChain receiver = ReceiveChain.of(
                PROFILE,
                in -> heard.add(new Heard(
                        in.status == ReceivedFrame.Status.GOOD
                                && Arrays.equals(PAYLOAD, 0, BYTES, in.payload, 0, in.header.payloadBytes),
                        in.lack)));
        receiver.accept(stream.samples, 0, stream.length);
        receiver.flush();
        return heard;
    }
}
