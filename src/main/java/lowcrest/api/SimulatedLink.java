package lowcrest.api;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import lowcrest.config.ModeOptions;
import lowcrest.config.Scenario;
import lowcrest.config.Values;
import lowcrest.dsp.SampleSink;
import lowcrest.lab.link.FrameLog;
import lowcrest.lab.link.TransferReports;
import lowcrest.recording.Recording;
import lowcrest.report.Report;
import lowcrest.station.Threading;
import lowcrest.station.ring.Waiting;
import lowcrest.transport.file.FileReceiver;
import lowcrest.transport.file.FileSender;
import lowcrest.waveform.Profile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** Two nodes over simulated air, with feedback, repeats and adaptation. It never opens a radio. */
public final class SimulatedLink {
    private SimulatedLink() {}

    /** Sends bytes as {@code lowcrest link} sends a file. A link too poor to deliver them is a result, not an exception. */
    public static LinkResult send(byte[] data, Settings settings) throws IOException {
        Set<String> messages = Collections.synchronizedSet(new LinkedHashSet<>());
        Values values = settings.values(Scenario.SETTINGS);
        Scenario scenario = Scenario.of(values, Recording::open, messages::add);
        Profile profile = scenario.link().profile();
        FileSender source = new FileSender(
                new SeekableInMemoryByteChannel(data),
                new ModeOptions(values).pieceFrameBytes(profile),
                /* passes= */ 1,
                scenario.seed());
        SeekableInMemoryByteChannel store = new SeekableInMemoryByteChannel();
        FileReceiver file = new FileReceiver(store, null);
        FrameLog log = new FrameLog(profile, null, /* forPage= */ false);
        var result = scenario.newLink(source.usualLinkId(), log)
                .run(source, file, SampleSink.NONE, Threading.of(Waiting.BLOCKING));

        Report report = TransferReports.received(file, "memory", /* streamed= */ false);
        TransferReports.addSimulated(report, file, scenario, result, messages::add);
        log.describe(report);
        if (!file.isDelivered()) {
            messages.add(TransferReports.whyUndelivered(scenario, result, file));
        }
        return new LinkResult(report, Arrays.copyOf(store.array(), file.isDelivered() ? data.length : 0), messages);
    }
}
