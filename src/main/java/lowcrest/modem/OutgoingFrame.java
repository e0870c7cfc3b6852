package lowcrest.modem;

import lowcrest.amplifier.Basis;
import lowcrest.amplifier.Emission;
import lowcrest.coding.Code;
import lowcrest.coding.Constellations;
import lowcrest.coding.Loading;
import lowcrest.coding.Modulation;
import lowcrest.coding.bits.Crc32;
import lowcrest.dsp.Samples;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.modem.drive.Drive;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** A frame on its way out. It is reused: each stage fills in its part. */
public final class OutgoingFrame {
    /** Set by the link. */
    public Mode mode = Mode.of(WaveformKind.OFDM, Modulation.BPSK, Code.CONV_1_2);

    /** How the amplifier is driven; it must be set before the frame is shaped. */
    public @Nullable Drive drive;

    /** Whether the header names the clip level where it can, which asks the receiver to cancel its noise if need be. */
    public boolean namesClipping;

    public Receipt receipt = new Receipt();
    public final Rationale rationale = new Rationale();

    /** Where the link expects it in the sender's stream. */
    public long startSample;

    /** Counts only in a loaded mode. */
    public final Loading loading;

    public final byte[] parameters = new byte[FrameHeader.MAX_PARAMETER_BYTES];
    public final byte[] payload = new byte[FrameHeader.MAX_PAYLOAD_BYTES + Crc32.BYTES];

    /** The link sets its id, number, training spacing and byte counts; the {@link Framer} sets the rest. */
    public final FrameHeader header = new FrameHeader();

    public final FrameLayout layout;

    /** Written at unit power by the {@link Modulator}, and turned into the converter's drive by the {@link lowcrest.modem.drive.AmplifierDriver}. */
    public final Samples samples;

    /** Set by the {@link lowcrest.modem.drive.AmplifierDriver}. */
    public final Emission emission = new Emission();

    /** What the emission's figures rest on. */
    public Basis basis = Basis.DIGITAL;

    public OutgoingFrame(Profile profile) {
        this(profile, FrameLayout.maxSamples(profile));
    }

    /** For frames of up to so many samples; with none, for frames that are only laid out. */
    public OutgoingFrame(Profile profile, int maxSamples) {
        this(profile, new Samples(maxSamples));
    }

    OutgoingFrame(Profile profile, Samples samples) {
        loading = new Loading(profile.subcarriers());
        layout = new FrameLayout(profile);
        this.samples = samples;
    }

    public Constellations constellations() {
        return mode.isLoaded() ? loading : mode.modulation();
    }

    public int sampleCount() {
        return layout.samples();
    }

    public boolean isProbe() {
        return header.payloadBytes == 0;
    }
}
