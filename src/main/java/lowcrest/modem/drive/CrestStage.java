package lowcrest.modem.drive;

import lowcrest.amplifier.CrestReducer;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.frame.FrameLayout;
import lowcrest.modem.CarrierClipping;
import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.WaveformChoice;
import lowcrest.waveform.BlockClipper;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** The crest reduction that the drive's settings ask for, on a signal of unit power. */
public final class CrestStage {
    private final Profile profile;
    private final DriveSettings settings;
    private final CrestReducer peaks;
    private final BlockClipper clipper;

    /** It is made on first use, since most transmitters of one waveform never need it. */
    private @Nullable CarrierCrest carrier;

    public CrestStage(Profile profile, DriveSettings settings) {
        this.profile = profile;
        this.settings = settings;
        peaks = new CrestReducer(profile.oversample());
        clipper = new BlockClipper(profile);
    }

    /** Refuses a waveform that these settings cannot serve. */
    public void check(WaveformChoice waveform) {
        if (settings.crest() == DriveSettings.Crest.BLOCKS
                && !waveform.example(profile).hasPrefix()) {
            throw new BadInput("`cfr` block clips blocks with a prefix, which "
                    + waveform.kind().name() + " lacks; use `cfr` on");
        }
    }

    /** Works in place on a signal that ends with so many blocks from {@code blocksStart}, and their last fade. */
    public void reduce(Samples x, int blocksStart, int blocks, Modulation modulation) {
        reduce(x, blocksStart, blocks, settings.clipDb(modulation));
    }

    /** Works in place on a frame, at the usual level of its modulation. It names that in the header if the waveform needs it. */
    public void rehearse(OutgoingFrame frame) {
        Mode mode = frame.plan.mode;
        double clipDb = settings.clipDb(profile, mode.waveform(), mode.modulation());
        if (settings.projects(profile, mode.waveform())) {
            CarrierClipping.name(mode, clipDb, frame.header);
        }
        reduced(frame.samples, frame, clipDb, frame.samples);
    }

    /**
     * Returns a frame's samples with their crest reduced, in {@code out}; or the samples themselves, if the level is NaN. A {@link
     * CarrierClipping} that the header names goes before this level, since the receiver counts on it.
     */
    Samples reduced(Samples samples, OutgoingFrame frame, double clipDb, Samples out) {
        if (Double.isNaN(clipDb)) {
            return samples;
        }
        FrameLayout layout = frame.layout;
        samples.copyTo(0, out, 0, layout.samples());
        CarrierClipping named = CarrierClipping.of(frame.header);
        if (named == null) {
            double leastDb = settings.crest() == DriveSettings.Crest.PEAKS ? DriveSettings.LEAST_CLIP_DB : 0;
            reduce(out, layout.blocksStart(), layout.blocks(), Math.max(leastDb, clipDb));
        } else {
            carrier = carrier == null ? new CarrierCrest(profile) : carrier;
            carrier.reduce(out, layout, named);
        }
        return out;
    }

    private void reduce(Samples x, int blocksStart, int blocks, double clipDb) {
        float amplitude = (float) Decibels.toAmplitude(clipDb);
        if (settings.crest() == DriveSettings.Crest.PEAKS) {
            peaks.reduce(x, blocksStart + blocks * profile.blockSamples() + profile.crossfadeSamples(), amplitude);
        } else if (settings.crest() == DriveSettings.Crest.BLOCKS) {
            clipper.clip(x, blocksStart, blocks, amplitude);
        }
    }
}
