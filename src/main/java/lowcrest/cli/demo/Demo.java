package lowcrest.cli.demo;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.Impairments;
import lowcrest.config.ModeOptions;
import lowcrest.config.Parts;
import lowcrest.config.Values;
import lowcrest.fault.BadInput;
import lowcrest.link.LinkSettings;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.station.PacedLink;
import lowcrest.station.Threading;
import lowcrest.waveform.Profile;

/**
 * Keeps a paced link running as its controls ask. A change to the air acts on the running link. A change to the transmitter needs new
 * drives: they are measured while the old link runs on, and then a new link takes its place.
 */
final class Demo {
    private static final long LOOK_MS = 100;
    private static final double LONGEST_TIMEOUT_S = 1e6;

    final DemoControls controls;
    final AtomicLong deliveredBytes = new AtomicLong();

    private final Profile profile;
    private final DemoAmplifiers amplifiers;
    private final double aclrDb;
    private final long seed;
    private final Semaphore bell = new Semaphore(0);
    private final Map<String, ChannelModel> channels = new HashMap<>();
    private DemoSettings running;
    private PacedLink link;
    private volatile boolean stopped;

    /** Refuses settings that cannot be run. */
    Demo(Profile profile, DemoAmplifiers amplifiers, double aclrDb, DemoSettings first, long seed) throws IOException {
        this.profile = profile;
        this.amplifiers = amplifiers;
        this.aclrDb = aclrDb;
        this.seed = seed;
        controls = new DemoControls(first, aclrDb, bell::release, System::nanoTime);
        running = first;
        link = newLink(first);
    }

    /** The crystals' 40 ppm take the same share of the band at any rate as they do at 2.4 GHz on the default profile. */
    static double carrierHz(Profile profile) {
        return 2.4e9 * Math.min(1, profile.sampleRateHz() / Profile.DEFAULT.sampleRateHz());
    }

    /** Any thread may call it. */
    void stop() {
        stopped = true;
        bell.release();
    }

    /** Until {@link #stop}, an interrupt, or the end of so much wall time. */
    void run(Threading threading, double durationS) throws IOException {
        long startNs = System.nanoTime();
        CompletableFuture<Void> run = start(threading);
        try {
            while (!stopped && (double) (System.nanoTime() - startNs) < durationS * 1e9) {
                DemoSettings wanted = controls.wanted();
                if (run.isDone() || !wanted.sendsLike(running)) {
                    run = replace(run, wanted, threading);
                } else if (!wanted.equals(running)) {
                    link.changeAir(air(wanted));
                    running = wanted;
                } else if (bell.tryAcquire(LOOK_MS, TimeUnit.MILLISECONDS)) {
                    bell.drainPermits();
                }
            }
        } catch (InterruptedException asked) {
            stop();
        } finally {
            end(run);
        }
    }

    private CompletableFuture<Void> replace(CompletableFuture<Void> run, DemoSettings wanted, Threading threading)
            throws IOException {
        controls.setNote("Calibrating the new transmitter; the old one runs until then.");
        PacedLink next;
        try {
            next = newLink(wanted);
        } catch (BadInput refused) {
            controls.refuse(wanted, running, String.valueOf(refused.getMessage()));
            return run;
        }
        end(run);
        next.succeed(link);
        link = next;
        running = wanted;
        controls.setNote("");
        return start(threading);
    }

    private CompletableFuture<Void> start(Threading threading) {
        PacedLink started = link;
        return CompletableFuture.runAsync(
                () -> started.run((number, data, at, length) -> deliveredBytes.addAndGet(length), threading),
                work -> new Thread(work, "lowcrest-demo").start());
    }

    private void end(CompletableFuture<Void> run) {
        link.stop();
        try {
            run.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** No frame is refined, as on a radio whose host has no time to spare. */
    private PacedLink newLink(DemoSettings settings) throws IOException {
        ModeOptions mode = new ModeOptions(
                Values.of(ModeOptions.WAVEFORM, Map.of(ModeOptions.WAVEFORM.name(), settings.waveform())));
        DriveTarget target = settings.backoff().equals(DemoSettings.BY_ACLR)
                ? DriveTarget.aclr(aclrDb)
                : DriveTarget.backoff(Double.parseDouble(settings.backoff()));
        DriveSettings drive = DriveSettings.of(settings.learn() ? amplifiers.unknown() : amplifiers.model(), target)
                .withMeans(settings.predistort(), DriveSettings.Crest.PEAKS);
        LinkSettings link = new LinkSettings(
                profile,
                1,
                mode.choices().withRefining(false),
                /* frameBytes= */ 0,
                /* trainingSpacing= */ 0,
                LONGEST_TIMEOUT_S);
        return new PacedLink(link, drive, amplifiers.truth(), air(settings), seed);
    }

    private AirSettings air(DemoSettings settings) throws IOException {
        ChannelModel channel = channels.get(settings.channel());
        if (channel == null) {
            channel = Parts.channel(settings.channel());
            channels.put(settings.channel(), channel);
        }
        return new AirSettings(
                channel,
                settings.dopplerHz(),
                settings.snrDb(),
                AirSettings.Reference.SATURATION,
                Impairments.CHEAP_PPM,
                carrierHz(profile),
                Impairments.CHEAP);
    }
}
