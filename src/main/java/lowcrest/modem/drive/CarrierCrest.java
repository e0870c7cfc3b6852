package lowcrest.modem.drive;

import lowcrest.amplifier.CrestProjector;
import lowcrest.amplifier.CrestReducer;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Windows;
import lowcrest.frame.FrameLayout;
import lowcrest.modem.CarrierClipping;
import lowcrest.waveform.Profile;

/** Lowers the peaks of a frame whose header names a {@link CarrierClipping}: the payload's by projection, and the rest's by a gain. */
final class CarrierCrest {
    private final int fade;
    private final int blockSamples;
    private final CrestReducer peaks;
    private final CrestProjector projector;
    private final float[] rise;
    private final float[] down;
    private final float[] up;

    /** Where each run of payload starts and ends, with its cross-fades. */
    private final int[] edges;

    CarrierCrest(Profile profile) {
        fade = profile.crossfadeSamples();
        blockSamples = profile.blockSamples();
        peaks = new CrestReducer(profile.oversample());
        projector = new CrestProjector(profile.oversample());
        rise = Windows.rise(fade);
        down = new float[fade];
        up = new float[fade];
        edges = new int[FrameLayout.maxBlocks(profile)];
    }

    void reduce(Samples x, FrameLayout layout, CarrierClipping level) {
        int parts = 0;
        for (int segment = 1; segment < layout.segments(); segment++) {
            if (layout.payloadBlocks(segment) > 0) {
                edges[2 * parts] = layout.payloadStart(segment);
                edges[2 * parts++ + 1] =
                        layout.payloadStart(segment) + layout.payloadBlocks(segment) * blockSamples + fade;
            }
        }
        peaks.reduce(x, parts == 0 ? layout.samples() : edges[0], (float) Decibels.toAmplitude(level.controlCrestDb()));
        quietenControl(x, layout.samples(), parts, level.controlGain());
        projector.reduce(x, layout.samples(), edges, parts, (float) Decibels.toAmplitude(level.levelDb()));
    }

    private void quietenControl(Samples x, int count, int parts, float gain) {
        for (int n = 0; n < fade; n++) {
            up[n] = gain + (1 - gain) * rise[n];
            down[fade - 1 - n] = up[n];
        }
        int from = 0;
        for (int part = 0; part < parts; part++) {
            int start = edges[2 * part];
            int end = edges[2 * part + 1];
            Arithmetic.scale(x, from, gain, x, from, start - from);
            Arithmetic.weight(x, start, up, 0, x, start, fade);
            Arithmetic.weight(x, end - fade, down, 0, x, end - fade, fade);
            from = end;
        }
        Arithmetic.scale(x, from, gain, x, from, count - from);
    }
}
