package lowcrest.fuzz;

import java.nio.file.Path;
import java.util.List;
import lowcrest.cli.ChannelTarget;
import lowcrest.cli.ConfigTarget;
import lowcrest.cli.ModelTarget;
import lowcrest.fault.BadInput;
import lowcrest.lab.sweep.ShardTarget;
import lowcrest.link.wire.FeedbackTarget;
import lowcrest.link.wire.NoticeTarget;
import lowcrest.modem.HeaderTarget;
import lowcrest.recording.blue.BlueTarget;
import lowcrest.recording.grmeta.GrMetaTarget;
import lowcrest.recording.iqtar.IqTarTarget;
import lowcrest.recording.mat.MatTarget;
import lowcrest.recording.npy.NpyTarget;
import lowcrest.recording.portapack.PortaPackTarget;
import lowcrest.recording.sdriq.SdriqTarget;
import lowcrest.recording.sigmf.SigmfTarget;
import lowcrest.recording.text.CsvTarget;
import lowcrest.recording.tiq.TiqTarget;
import lowcrest.recording.wav.WavTarget;
import lowcrest.recording.wv.WvTarget;
import lowcrest.transport.file.ResumeTarget;

/** The parsers that are fuzzed, by name. */
final class FuzzTargets {
    static final List<String> NAMES = List.of(
            "header",
            "feedback",
            "notice",
            "resume",
            "sigmf",
            "wav",
            "csv",
            "npy",
            "mat",
            "sdriq",
            "blue",
            "wv",
            "iqtar",
            "tiq",
            "grmeta",
            "portapack",
            "model",
            "channel",
            "config",
            "shard");

    private FuzzTargets() {}

    /** The target keeps its files in {@code scratch}. */
    static FuzzTarget named(String name, Path scratch) {
        return switch (name) {
            case "header" -> new HeaderTarget();
            case "feedback" -> new FeedbackTarget(scratch);
            case "notice" -> new NoticeTarget();
            case "resume" -> new ResumeTarget(scratch);
            case "sigmf" -> new SigmfTarget(scratch);
            case "wav" -> new WavTarget(scratch);
            case "csv" -> new CsvTarget(scratch);
            case "npy" -> new NpyTarget(scratch);
            case "mat" -> new MatTarget(scratch);
            case "sdriq" -> new SdriqTarget(scratch);
            case "blue" -> new BlueTarget(scratch);
            case "wv" -> new WvTarget(scratch);
            case "iqtar" -> new IqTarTarget(scratch);
            case "tiq" -> new TiqTarget(scratch);
            case "grmeta" -> new GrMetaTarget(scratch);
            case "portapack" -> new PortaPackTarget(scratch);
            case "model" -> new ModelTarget(scratch);
            case "channel" -> new ChannelTarget(scratch);
            case "config" -> new ConfigTarget(scratch);
            case "shard" -> new ShardTarget(scratch);
            default -> throw new BadInput("no target '" + name + "'; choose from " + NAMES);
        };
    }
}
