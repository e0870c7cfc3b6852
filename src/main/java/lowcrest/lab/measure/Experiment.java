package lowcrest.lab.measure;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import lowcrest.coding.Code;
import lowcrest.coding.bits.BigEndian;
import lowcrest.coding.bits.Crc16;
import lowcrest.dsp.Seeds;
import lowcrest.fault.BadInput;
import lowcrest.frame.FrameHeader;
import lowcrest.modem.Framer;
import lowcrest.modem.Scheme;
import lowcrest.waveform.Profile;

/**
 * The frames of a measurement, which both ends work out from the same settings. At each step the waveforms take turns, frame
 * by frame. A frame's place in the whole run is in its header: the low 12 bits as the frame number, and the rest added to a
 * link id that comes from the settings.
 *
 * @param frames of each scheme at each step
 * @param steps transmit gains, or simulated SNRs; NaN for a gain that was left as it is
 */
public record Experiment(
        Profile profile,
        List<Scheme> schemes,
        Code code,
        int frameBytes,
        int trainingSpacing,
        int frames,
        List<Double> steps,
        long seed) {
    static final int MAX_FRAMES = 200_000;

    public Experiment {
        Framer.checkTrainingSpacing(trainingSpacing);
        if (frames < 1 || (long) frames * schemes.size() * steps.size() > MAX_FRAMES) {
            throw new BadInput("`frames` must be 1 or more, and with all waveforms and steps make at most " + MAX_FRAMES
                    + "; got " + frames);
        } else if (frameBytes < 1 || frameBytes > FrameHeader.MAX_PAYLOAD_BYTES) {
            throw new BadInput(
                    "`frame-bytes` must be from 1 to " + FrameHeader.MAX_PAYLOAD_BYTES + ", got " + frameBytes);
        }
    }

    public int total() {
        return perStep() * steps.size();
    }

    public int stepOf(int index) {
        return index / perStep();
    }

    public int schemeOf(int index) {
        return index % schemes.size();
    }

    /** Picks out the frames that were sent at one gain, the highest. */
    public Predicate<FrameHeader> ofLastStep() {
        int linkId = linkId();
        return header -> indexOf(header, linkId) >= total() - perStep();
    }

    /** Returns an experiment of one step with the same schemes, which sends about so many bytes. */
    Experiment abridged(int bytes, double step) {
        int fewer = Math.max(2, bytes / Math.max(500, frameBytes) / schemes.size());
        return new Experiment(profile, schemes, code, frameBytes, trainingSpacing, fewer, List.of(step), seed);
    }

    int perStep() {
        return frames * schemes.size();
    }

    /** The CRC-16 of the settings that the receiver must share. */
    int linkId() {
        String text = schemes.stream()
                        .map(scheme ->
                                scheme.label() + "/" + scheme.modulation().label())
                        .collect(Collectors.joining(";"))
                + ";" + code.label() + ";" + frameBytes + ";" + frames + ";" + steps.size() + ";" + seed;
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        byte[] checked = Arrays.copyOf(bytes, bytes.length + Crc16.BYTES);
        Crc16.append(checked, bytes.length);
        return (int) BigEndian.read(checked, bytes.length, Crc16.BYTES);
    }

    /** The place that a header names, or −1 if it is not of this experiment. */
    int indexOf(FrameHeader header, int linkId) {
        long index = (long) Math.floorMod(header.linkId - linkId, FrameHeader.LINK_IDS) * FrameHeader.FRAME_NUMBERS
                + header.frameNumber;
        return index < total() && (header.payloadBytes == 0 || header.payloadBytes == frameBytes) ? (int) index : -1;
    }

    /** Whether a frame has the link id of any of the experiment's. */
    boolean hasLinkId(FrameHeader header, int linkId) {
        return (long) Math.floorMod(header.linkId - linkId, FrameHeader.LINK_IDS) * FrameHeader.FRAME_NUMBERS < total();
    }

    static void number(FrameHeader header, int linkId, int index) {
        header.linkId = (linkId + index / FrameHeader.FRAME_NUMBERS) % FrameHeader.LINK_IDS;
        header.frameNumber = index % FrameHeader.FRAME_NUMBERS;
    }

    /** Writes one frame's payload. It comes from {@link Random}, whose sequence is the same on every Java. */
    void fill(int index, byte[] payload) {
        new Random(Seeds.derive(seed, index)).nextBytes(payload);
    }
}
