package lowcrest.cli.link;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import lowcrest.cli.job.Outputs;
import lowcrest.dsp.Decibels;
import lowcrest.frame.FrameLayout;
import lowcrest.io.Units;
import lowcrest.modem.ReceivedFrame;
import lowcrest.radio.stream.ReplayRadio;
import lowcrest.recording.Annotation;
import lowcrest.recording.Recording;
import lowcrest.recording.sigmf.Annotator;
import lowcrest.report.Report;
import lowcrest.waveform.Profile;

/** The frames found in a recording, as SigMF annotations in the recording's own samples and frequencies. */
final class FrameNotes implements Consumer<ReceivedFrame> {
    private static final String GENERATOR = "lowcrest receive";
    /** So many fit in the 16 MiB that metadata may have. */
    private static final int MAX_FRAMES = 25_000;

    private final Annotator annotator;
    private final Outputs.Staged file;
    private final ReplayRadio radio;
    private final double bandwidthHz;
    private final FrameLayout layout;
    private final long samples;
    private final List<Annotation> notes = new ArrayList<>();
    private boolean full;

    FrameNotes(Recording recording, ReplayRadio radio, Profile profile, Outputs outputs) throws IOException {
        annotator = new Annotator(recording);
        file = outputs.stageRevision(annotator.file());
        this.radio = radio;
        bandwidthHz = profile.bandwidthHz();
        layout = new FrameLayout(profile);
        samples = recording.samples().orElseThrow();
    }

    @Override
    public void accept(ReceivedFrame frame) {
        full = notes.size() == MAX_FRAMES;
        if (full) {
            return;
        }
        boolean cut = frame.status == ReceivedFrame.Status.CUT_SHORT;
        boolean probe = frame.header.payloadBytes == 0;
        long start = radio.recordedSample(frame.startSample);
        long nodeEnd = cut && layout.set(frame.header) ? frame.startSample + layout.samples() : frame.endSample;
        long end = Math.min(samples, radio.recordedSample(nodeEnd));
        double centreHz = Math.rint((cut ? 0 : frame.carrierOffsetHz) - radio.offsetHz(start));
        double snrDb = cut ? Double.NaN : Decibels.ofPower(frame.channel.meanGain() / frame.channel.meanNoise());
        String mode = probe ? "probe" : frame.mode == null ? "unknown mode" : frame.mode.toString();
        boolean checked = !cut && !probe && frame.mode != null;
        boolean good = frame.status == ReceivedFrame.Status.GOOD;

        Map<String, Object> keys = new LinkedHashMap<>();
        keys.put(
                "core:label",
                mode
                        + (Double.isFinite(snrDb) ? ", " + Units.db(snrDb) : "")
                        + (cut ? ", cut short" : !checked ? "" : good ? ", CRC ok" : ", CRC BAD"));
        keys.put(
                "core:comment",
                "frame " + frame.header.frameNumber + ", " + Units.count(frame.header.payloadBytes, "byte"));
        keys.put("lowcrest:mode", mode);
        if (Double.isFinite(snrDb)) {
            keys.put("lowcrest:snr_db", Math.rint(10 * snrDb) / 10);
        }
        if (checked) {
            keys.put("lowcrest:crc_ok", good);
        }
        notes.add(new Annotation(
                start,
                OptionalLong.of(Math.max(1, end - start)),
                Optional.of(new Annotation.Band(centreHz - bandwidthHz / 2, centreHz + bandwidthHz / 2)),
                keys));
    }

    /** With no frames the settings were likely wrong, so the metadata is left alone. */
    void keep(double rateHz, Report report, Consumer<String> warn) throws IOException {
        report.value("annotations", notes.size());
        if (!notes.isEmpty()) {
            file.write(annotator.annotated(GENERATOR, notes, rateHz));
            file.keep();
            report.line("annotated", Units.count(notes.size(), "frame") + " in " + annotator.file());
        }
        if (full) {
            warn.accept("only the first " + Units.count(MAX_FRAMES, "frame") + " were annotated, the limit");
        }
    }
}
