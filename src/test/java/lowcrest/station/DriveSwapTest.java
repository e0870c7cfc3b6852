package lowcrest.station;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import lowcrest.Fixtures;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.amplifier.drive.UnreachableLimit;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.Impairments;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.dsp.meter.Signals;
import lowcrest.link.LinkSettings;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.DriveCalibration;
import lowcrest.modem.drive.DrivePlan;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.station.ring.Waiting;
import lowcrest.station.watch.Watch;
import lowcrest.transport.file.FileReceiver;
import lowcrest.transport.file.FileSender;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DriveSwapTest {
    private static final Profile PROFILE = Profile.DEFAULT;
    private static final DriveSettings LOOSE = DriveSettings.of(new RappAmplifier(0.5, 2), DriveTarget.aclr(32));
    private static final DriveSettings STRICT = DriveSettings.of(new RappAmplifier(0.3, 3), DriveTarget.aclr(44));
    private static final ModeChoices CHOICES = ModeChoices.of(
            WaveformKind.OFDM.with(WaveformSettings.DEFAULTS),
            List.of(Modulation.QPSK, Modulation.QAM16),
            List.of(Code.LDPC_1_2));

    /** A data frame's generation, and its ACLR through the amplifier of that generation. */
    private record Sent(int generation, double aclrDb) {}

    private final List<Sent> sent = new ArrayList<>();
    private final CompletableFuture<DrivePlan> first = new CompletableFuture<>();
    private CompletableFuture<Void> swapped = new CompletableFuture<>();

    /** The new plan is measured on another thread while frames go out, with others behind them on the ring. */
    @Test
    void eachFrameOfARunningLinkIsWhollyUnderOnePlan(@TempDir Path folder) throws IOException {
        SimulatedLink link = new SimulatedLink(
                new LinkSettings(PROFILE, 1, CHOICES, 0, 16, 5),
                LOOSE,
                TrueAmplifier.steady(LOOSE.amplifier()),
                new AirSettings(ChannelModel.AWGN, 0, 35, AirSettings.Reference.SATURATION, 0, 0, Impairments.NONE),
                SimulatedLink.WayBack.USUAL,
                1,
                this::observe);
        swapped = first.thenAcceptAsync(plan -> link.transmitter().use(plan.remeasured(STRICT)));
        Path input = Files.write(folder.resolve("in"), Fixtures.bytes(50_000, 1));
        Path output = Files.createFile(folder.resolve("out"));
        try (FileChannel in = FileChannel.open(input);
                FileChannel out = FileChannel.open(output, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            link.run(
                    new FileSender(in, 0, 1, 0),
                    new FileReceiver(out, null),
                    SampleSink.NONE,
                    new Threading(Waiting.BLOCKING, 8, Watch.NONE));
        }

        assertEquals(-1, Files.mismatch(input, output));
        List<Integer> generations = sent.stream().map(Sent::generation).toList();
        assertEquals(generations.stream().sorted().toList(), generations);
        assertEquals(List.of(0, 1), generations.stream().distinct().toList());
        for (Sent frame : sent) {
            // Shaped with any part of the other plan, a frame would miss its limit or lie far above it.
            double limitDb = settingsOf(frame.generation).target().db();
            assertTrue(frame.aclrDb >= limitDb - 0.01 && frame.aclrDb < limitDb + 6, frame.toString());
        }
    }

    @Test
    void aPlanThatCannotMeetItsLimitIsNeverMade() {
        DrivePlan plan = CHOICES.drivePlan(new DriveCalibration(PROFILE, LOOSE, CHOICES.waveforms(), Modulation.QPSK));
        assertThrows(
                UnreachableLimit.class,
                () -> plan.remeasured(DriveSettings.of(LOOSE.amplifier(), DriveTarget.aclr(80))));
    }

    private static DriveSettings settingsOf(int generation) {
        return generation == 0 ? LOOSE : STRICT;
    }

    private void observe(OutgoingFrame frame) {
        if (frame.isProbe()) {
            return;
        }
        DrivePlan plan = frame.plan.drive.plan();
        int count = 2 * frame.sampleCount();
        Samples emitted = Signals.resampled(Signals.slice(frame.samples, 0, frame.sampleCount()), count);
        settingsOf(plan.generation()).amplifier().amplify(emitted, count);
        Leakage leakage = new Leakage();
        new LeakageMeter(2 * PROFILE.oversample()).measure(emitted, count, leakage);
        sent.add(new Sent(plan.generation(), leakage.aclrDb()));
        first.complete(plan);
        if (sent.size() == 6) {
            swapped.join();
        }
    }
}
