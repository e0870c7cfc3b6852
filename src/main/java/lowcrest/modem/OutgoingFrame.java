package lowcrest.modem;

import lowcrest.amplifier.Emission;
import lowcrest.amplifier.EmissionBasis;
import lowcrest.coding.bits.Crc32;
import lowcrest.dsp.Samples;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.waveform.Profile;

/** A frame on its way out. It is reused: each stage fills in its part. */
public final class OutgoingFrame {
    public final FramePlan plan;

    public final Rationale rationale = new Rationale();

    /** Where the link expects it in the sender's stream. */
    public long startSample;

    public Receipt receipt = new Receipt();

    public final byte[] payload = new byte[FrameHeader.MAX_PAYLOAD_BYTES + Crc32.BYTES];

    /** The sender sets its link id, frame number and turn; the {@link Framer} sets the rest. */
    public final FrameHeader header = new FrameHeader();

    public final FrameLayout layout;

    /** The coded bits that its payload blocks hold; set as it is sealed. */
    public int channelBits;

    /** The bytes of a control frame's payload that only authenticate it. */
    public int tagBytes;

    /** At unit power once modulated, and what the converter gets once shaped. */
    public final Samples samples;

    /** What the amplifier's model emits; set as the frame is shaped. */
    public final Emission emission = new Emission();

    /** What the emission's figures rest on. */
    public EmissionBasis basis = EmissionBasis.DIGITAL;

    public OutgoingFrame(Profile profile) {
        this(profile, new Samples(FrameLayout.maxSamples(profile)));
    }

    /** For frames that fit in these samples. */
    public OutgoingFrame(Profile profile, Samples samples) {
        plan = new FramePlan(profile);
        layout = new FrameLayout(profile);
        this.samples = samples;
    }

    public int sampleCount() {
        return layout.samples();
    }

    /** Whether it carries nothing, or under a key only its tag. */
    public boolean isProbe() {
        return header.payloadBytes == tagBytes;
    }
}
