package lowcrest.modem.drive;

import lowcrest.amplifier.CrestReducer;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.frame.FrameLayout;
import lowcrest.modem.WaveformChoice;
import lowcrest.waveform.BlockClipper;
import lowcrest.waveform.Profile;

/** The crest reduction that the drive's settings ask for, on a signal of unit power. */
public final class CrestStage {
    private final Profile profile;
    private final DriveSettings settings;
    private final CrestReducer peaks;
    private final BlockClipper clipper;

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

    /** Returns the frame with its crest reduced to this level, in {@code out}; or the frame itself, if the level is NaN. */
    Samples reduced(Samples frame, FrameLayout layout, double clipDb, Samples out) {
        if (Double.isNaN(clipDb)) {
            return frame;
        }
        frame.copyTo(0, out, 0, layout.samples());
        reduce(out, layout.blocksStart(), layout.blocks(), clipDb);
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
