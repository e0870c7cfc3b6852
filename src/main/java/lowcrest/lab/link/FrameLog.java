package lowcrest.lab.link;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import lowcrest.amplifier.Emission;
import lowcrest.frame.FrameHeader;
import lowcrest.io.Csv;
import lowcrest.io.Units;
import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
import lowcrest.report.Report;
import lowcrest.waveform.PacketTree;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** Watches the frames go out: follows the tree, the loading and the decisions, and writes a CSV row for each if asked to. */
public final class FrameLog implements Consumer<OutgoingFrame> {
    private final Profile profile;
    private final @Nullable Timeline timeline;
    private final @Nullable Consumer<String> csv;
    private final PacketTree tree;
    private final byte[] lastTree = new byte[FrameHeader.MAX_PARAMETER_BYTES];
    private final LoadingLog loadings;
    private int lastTreeBytes;
    private String treeName = "";
    private long treeChanges;
    private volatile @Nullable Mode lastMode;

    /**
     * Starts a log.
     *
     * @param csv takes the lines, the headings first
     * @param forPage whether to keep the decisions for figures
     */
    public FrameLog(Profile profile, @Nullable Consumer<String> csv, boolean forPage) {
        this.csv = csv;
        this.profile = profile;
        timeline = forPage ? new Timeline(profile) : null;
        tree = new PacketTree(profile.subcarriers());
        loadings = new LoadingLog(profile.subcarriers());
        if (csv != null) {
            csv.accept(Csv.line(
                    "time_s",
                    "sample",
                    "samples",
                    "bytes",
                    "waveform",
                    "modulation",
                    "code",
                    "leaves",
                    "backoff_db",
                    "aclr_db",
                    "evm_db",
                    "loading",
                    "clip_db",
                    "cause",
                    "snr_db",
                    "headroom_db",
                    "margin_db",
                    "chance",
                    "runner_up",
                    "runner_up_share",
                    "basis",
                    "training_spacing",
                    "doppler_hz",
                    "burst_share"));
        }
    }

    @Override
    public void accept(OutgoingFrame frame) {
        if (frame.isProbe()) {
            row(frame, "probe", "", "", "");
            return;
        }
        lastMode = frame.plan.mode;
        loadings.add(frame);
        if (timeline != null) {
            timeline.add(frame);
        }

        boolean hasTree = frame.plan.mode.waveform().hasTree();
        int length = hasTree ? tree.read(frame.plan.parameters, 0, frame.header.parameterBytes) : 0;
        if (hasTree && !Arrays.equals(lastTree, 0, lastTreeBytes, frame.plan.parameters, 0, length)) {
            treeChanges += lastTreeBytes == 0 ? 0 : 1;
            System.arraycopy(frame.plan.parameters, 0, lastTree, 0, length);
            lastTreeBytes = length;
            treeName = frame.plan.mode.waveform().name();
        }
        if (csv != null) {
            String leaves = hasTree ? leaves().stream().map(String::valueOf).collect(Collectors.joining(" ")) : "";
            row(
                    frame,
                    frame.plan.mode.waveform().name(),
                    frame.plan.mode.modulationLabel(),
                    frame.plan.mode.code().label(),
                    leaves);
        }
    }

    /** For a progress line; any thread may ask. */
    public String lastMode() {
        return Objects.toString(lastMode, "");
    }

    /** Adds the tree and the loading to the report. */
    public void describe(Report report) {
        report.value("tree_changes", treeChanges).value("leaves", leaves());
        if (lastTreeBytes > 0) {
            report.line(
                    treeName.toUpperCase(Locale.ROOT) + " tree",
                    "changed " + Units.count(treeChanges, "time") + "; the last had " + tree.leaves()
                            + (tree.leaves() == 1 ? " leaf" : " leaves"));
        }
        if (timeline != null) {
            timeline.describe(report);
        }
        loadings.describe(report);
    }

    private List<Integer> leaves() {
        return lastTreeBytes == 0 ? List.of() : tree.widths();
    }

    private void row(OutgoingFrame frame, String waveform, String modulation, String code, String leaves) {
        if (csv != null) {
            Emission emission = frame.emission;
            Decision decision = Decision.of(frame, profile);
            csv.accept(Csv.line(
                    decision.timeS(),
                    frame.startSample,
                    frame.sampleCount(),
                    frame.header.payloadBytes,
                    waveform,
                    modulation,
                    code,
                    leaves,
                    emission.backoffDb(),
                    emission.aclrDb(),
                    emission.evmDb(),
                    frame.plan.mode.isLoaded() ? LoadingLog.bits(frame.plan.loading) : "",
                    decision.clipDb(),
                    frame.isProbe() ? "" : decision.cause().label(),
                    decision.snrDb(),
                    decision.headroomDb(),
                    decision.marginDb(),
                    decision.chance(),
                    decision.runnerUp(),
                    decision.runnerUpShare(),
                    frame.basis.label(),
                    frame.header.trainingSpacing,
                    frame.rationale.dopplerHz,
                    frame.rationale.burstShare));
        }
    }
}
