package lowcrest.cli.demo;

import java.io.IOException;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.Amplifiers;
import lowcrest.cli.options.LiveOption;
import lowcrest.cli.options.NodeOptions;
import lowcrest.cli.results.NodeReports;
import lowcrest.config.Parts;
import lowcrest.dashboard.DashboardServer;
import lowcrest.dashboard.Subject;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.report.Report;
import lowcrest.station.watch.ReceiveTap;
import lowcrest.station.watch.Watch;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lowcrest demo}. */
@Command(
        name = "demo",
        description =
                "Run a simulated link in real time until Ctrl-C, with a live page that has controls. No radio is opened.",
        footer = {
            "",
            "The options set where the controls start. Examples:",
            "  lowcrest demo",
            "  lowcrest demo --live 8080 --waveform awpm --pa model.json --rate 8M"
        })
public final class DemoCommand extends Job {
    private static final double LEAST_RATE_HZ = 250e3;
    private static final double MOST_RATE_HZ = 100e6;

    @Option(
            names = "--live",
            order = 1,
            paramLabel = "PORT",
            arity = "0..1",
            fallbackValue = LiveOption.USUAL_PORT,
            converter = LiveOption.Port.class,
            description =
                    "The page's port on 127.0.0.1 (default: " + LiveOption.USUAL_PORT + "; 0 for any that is free).")
    int port = Integer.parseInt(LiveOption.USUAL_PORT);

    @Option(
            names = "--duration",
            order = 2,
            paramLabel = "TIME",
            converter = Converters.Seconds.class,
            description = "Stop after so long (default: never).")
    double durationS = Double.POSITIVE_INFINITY;

    @Option(
            names = "--waveform",
            order = 10,
            paramLabel = "NAME",
            description = "auto (default), or any that 'link' takes.")
    String waveform = "auto";

    @Option(
            names = "--pa",
            order = 20,
            paramLabel = "MODEL",
            description = "The amplifier: rapp[:p=2,sat=0.5] (default), or a model's file from 'pa fit'.")
    String amplifier = "rapp:p=2";

    @Option(
            names = "--aclr",
            order = 21,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description = "Back off just enough to meet this ACLR (default: 40).")
    @Nullable
    Double aclrDb;

    @Option(
            names = "--backoff",
            order = 22,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description = "Or: this output back-off.")
    @Nullable
    Double backoffDb;

    @Option(names = "--dpd", order = 23, paramLabel = "on|off", description = "Predistortion (default: on).")
    String predistort = "on";

    @Option(
            names = "--channel",
            order = 30,
            paramLabel = "NAME",
            description = "etu (default), or any that 'link' takes.")
    String channel = "etu";

    @Option(
            names = "--peak-snr",
            order = 31,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description =
                    "A carrier at the amplifier's saturation over the noise in the signal's bandwidth (default: 25).")
    double peakSnrDb = 25;

    @Option(
            names = "--doppler",
            order = 32,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "The fading's largest Doppler shift (default: 0.5).")
    double dopplerHz = 0.5;

    @Option(
            names = "--rate",
            order = 60,
            paramLabel = "S/s",
            converter = Converters.Hertz.class,
            description =
                    "The sample rate, which is four times the bandwidth (default: 2M, which two slow cores hold).")
    double rateHz = 2e6;

    @Mixin
    NodeOptions node = new NodeOptions();

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        if (!(rateHz >= LEAST_RATE_HZ && rateHz <= MOST_RATE_HZ)) {
            throw new BadInput("demo's --rate must be from 250k to 100M, got " + Units.si(rateHz, "S/s"));
        } else if (!(durationS > 0)) {
            throw new BadInput("--duration must be above 0");
        }
        Profile usual = Profile.DEFAULT;
        Profile profile = new Profile(
                usual.subcarriers(), usual.prefixChips(), usual.crossfadeChips(), usual.oversample(), rateHz);
        Amplifier model = Amplifiers.named(amplifier);
        if (model instanceof FittedAmplifier fitted) {
            Amplifiers.checkRate(amplifier, fitted, rateHz, this::warn);
        } else if (model.equals(Amplifier.NONE)) {
            throw new BadInput("demo needs an amplifier for its controls; give --pa rapp or a model's file");
        }
        Demo demo = new Demo(
                profile,
                model,
                DriveTarget.aclr(Objects.requireNonNullElse(aclrDb, 40.0)).db(),
                first(),
                seed);
        Subject subject = LiveOption.subject(this, profile, Subject.Medium.PACED_SIMULATION)
                .fact("amplifier", amplifier + ", with crest reduction")
                .fact(
                        "radios",
                        "8 bits, 40 ppm apart at " + Units.si(Demo.carrierHz(profile), "Hz") + "; feedback 10 ms late")
                .goodput("datagrams delivered", demo.deliveredBytes::get);
        Watch watch = Watch.of(profile, /* sends= */ true, /* receives= */ true);
        outputs.finishOnInterrupt(demo::stop);
        double wallS;
        try (DashboardServer server = DashboardServer.ofSimulation(port, subject, watch, demo.controls)) {
            LiveOption.announced(this, server);
            long startNs = System.nanoTime();
            demo.run(node.threading().watchedBy(watch), durationS);
            wallS = (double) (System.nanoTime() - startNs) / 1e9;
        }
        return new Outcome(report(watch, demo.deliveredBytes.get(), wallS), Optional.empty());
    }

    private DemoSettings first() {
        boolean fixed = ExclusiveOptions.winner(spec, "--aclr", "--backoff").equals("--backoff");
        return new DemoSettings(
                peakSnrDb,
                dopplerHz,
                channel,
                waveform,
                fixed
                        ? Units.exact(DriveTarget.backoff(Objects.requireNonNull(backoffDb))
                                .db())
                        : DemoSettings.BY_ACLR,
                Parts.isOn("--dpd", predistort));
    }

    private Report report(Watch watch, long bytes, double wallS) {
        ReceiveTap receiver = Objects.requireNonNull(watch.receiver());
        long sent = Objects.requireNonNull(watch.sender()).sums().frames();
        long good = receiver.sums().frames() - receiver.sums().badFrames();
        Report report = new Report("Ran a simulated link for " + Units.si(wallS, "s") + ".")
                .value("wall_time_s", wallS)
                .value("bytes", bytes)
                .value("frames_sent", sent)
                .value("frames_ok", good)
                .line("frames", String.format(Locale.ROOT, "%,d sent, %,d good", sent, good));
        NodeReports.addGoodput(report, bytes, (double) receiver.samples() / rateHz);
        return report;
    }
}
