package lowcrest.modem;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import lowcrest.Fixtures;
import lowcrest.channel.Air;
import lowcrest.channel.AirSettings;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Samples;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;

/** Frames put through simulated air on the default profile, kept so that a test can tamper with the samples. */
final class HeardStream {
    static final Profile PROFILE = Profile.DEFAULT;

    final Samples samples = new Samples(4 << 20);
    final List<Integer> starts = new ArrayList<>();
    int length;
    private final Air air;

    HeardStream(AirSettings settings) {
        this(settings, 1);
    }

    HeardStream(AirSettings settings, long seed) {
        air = new Air(settings, PROFILE.sampleRateHz(), PROFILE.oversample(), seed);
    }

    static Transmitter transmitter(WaveformKind waveform, Modulation modulation, Code code) {
        return transmitter(waveform, modulation, code, 16);
    }

    static Transmitter transmitter(WaveformKind waveform, Modulation modulation, Code code, int trainingSpacing) {
        return new Transmitter(
                PROFILE,
                DriveSettings.LINEAR,
                waveform.with(WaveformSettings.DEFAULTS),
                modulation,
                code,
                trainingSpacing);
    }

    /** So many frames of 16-QAM, back to back from the very first sample. */
    static HeardStream of(int frames, AirSettings settings) {
        return of(frames, settings, transmitter(WaveformKind.OFDM, Modulation.QAM16, Code.CONV_1_2));
    }

    static HeardStream of(int frames, AirSettings settings, Transmitter transmitter) {
        HeardStream stream = new HeardStream(settings);
        for (int n = 0; n < frames; n++) {
            stream.add(transmitter.transmit(Fixtures.bytes(1500, n), 1500));
        }
        stream.idle(64);
        return stream;
    }

    void add(OutgoingFrame frame) {
        starts.add(length);
        air.carry(frame.samples, frame.sampleCount(), 1, this::append);
    }

    void idle(int count) {
        air.idle(count, this::append);
    }

    /** What {@code describe} says of each frame that the receiver finds. */
    <T> List<T> receive(Function<ReceivedFrame, T> describe) {
        List<T> found = new ArrayList<>();
        ReceiveChain receiver = ReceiveChain.withoutHarq(PROFILE, frame -> found.add(describe.apply(frame)));
        receiver.accept(samples, 0, length);
        receiver.flush();
        return found;
    }

    List<Integer> goodFrameNumbers() {
        return receive(frame -> frame.status == ReceivedFrame.Status.GOOD ? frame.header.frameNumber : -1).stream()
                .filter(number -> number >= 0)
                .toList();
    }

    private void append(Samples heard, int count) {
        heard.copyTo(0, samples, length, count);
        length += count;
    }
}
