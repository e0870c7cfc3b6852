package lowcrest.cli.demo;

import java.io.IOException;
import java.util.Objects;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.LivePage;
import lowcrest.config.AirOptions;
import lowcrest.config.Amplifiers;
import lowcrest.config.DriveOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.RecordingOptions;
import lowcrest.config.RunOptions;
import lowcrest.dashboard.DashboardServer;
import lowcrest.dashboard.Subject;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.link.NodeReports;
import lowcrest.report.Report;
import lowcrest.station.watch.FrameSums;
import lowcrest.station.watch.ReceiveTap;
import lowcrest.station.watch.Watch;
import lowcrest.waveform.Profile;
import picocli.CommandLine.Command;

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

    public DemoCommand() {
        super(
                RunOptions.LIVE
                        .usual(RunOptions.USUAL_PORT)
                        .help("The page's port on 127.0.0.1 (default: {}; 0 for any that is free)."),
                RunOptions.DURATION,
                ModeOptions.WAVEFORM.help("{} (default), or any that 'link' takes."),
                DriveOptions.PA
                        .usual(DemoAmplifiers.USUAL)
                        .help(
                                "The sender's model: rapp[:p=2,sat=0.5] (default), or a model's file. learn starts with learning on."),
                DriveOptions.TRUE_PA.help("The hidden amplifier when it is cold (default: that of `pa`)."),
                DriveOptions.PA_DRIFT
                        .usual("-1.5:30s")
                        .help("How its saturation moves as it warms up (default: {}; 0:0 for not at all)."),
                DriveOptions.ACLR.usual(40).help("Back off just enough to meet this ACLR (default: {})."),
                DriveOptions.BACKOFF.help("Or: this output back-off."),
                DriveOptions.DPD.usual("on").label("on|off").help("Predistortion (default: {})."),
                AirOptions.CHANNEL.usual("etu").help("{} (default), or any that 'link' takes."),
                AirOptions.ONE_PEAK_SNR
                        .usual(25)
                        .help(
                                "A carrier at the amplifier's saturation over the noise in the signal's bandwidth (default: {})."),
                AirOptions.DOPPLER.usual(0.5),
                RecordingOptions.RATE
                        .usual("2M")
                        .help(
                                "The sample rate, which is four times the bandwidth (default: {}, which two slow cores hold)."),
                RunOptions.WAIT_STRATEGY);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        double rateHz = get(RecordingOptions.RATE);
        double durationS = find(RunOptions.DURATION).orElse(Double.POSITIVE_INFINITY);
        if (!(rateHz >= LEAST_RATE_HZ && rateHz <= MOST_RATE_HZ)) {
            throw new BadInput("demo's --rate must be from 250k to 100M, got " + Units.si(rateHz, "S/s"));
        } else if (!(durationS > 0)) {
            throw new BadInput("--duration must be above 0");
        }
        Profile usual = Profile.DEFAULT;
        Profile profile = new Profile(
                usual.subcarriers(), usual.prefixChips(), usual.crossfadeChips(), usual.oversample(), rateHz);
        DemoAmplifiers amplifiers = DemoAmplifiers.of(values(), rateHz, this::warn);
        Demo demo = new Demo(
                profile, amplifiers, DriveTarget.aclr(get(DriveOptions.ACLR)).db(), first(), seed());
        Subject subject = LivePage.subject(this, profile, Subject.Medium.PACED_SIMULATION)
                .fact("amplifier", get(DriveOptions.PA) + ", with crest reduction")
                .fact("hidden amplifier", hidden(amplifiers.truth().drift()))
                .fact(
                        "radios",
                        "8 bits, 40 ppm apart at " + Units.si(Demo.carrierHz(profile), "Hz") + "; feedback 10 ms late")
                .goodput("datagrams delivered", demo.deliveredBytes::get);
        Watch watch = Watch.of(profile, /* sends= */ true, /* receives= */ true);
        outputs.finishOnInterrupt(demo::stop);
        double wallS;
        try (DashboardServer server =
                DashboardServer.ofSimulation(get(RunOptions.LIVE), subject, watch, demo.controls)) {
            LivePage.announced(this, server);
            long startNs = System.nanoTime();
            demo.run(threading().watchedBy(watch), durationS);
            wallS = (double) (System.nanoTime() - startNs) / 1e9;
        }
        return new Outcome(report(watch, demo.deliveredBytes.get(), wallS));
    }

    private String hidden(TrueAmplifier.Drift drift) {
        return find(DriveOptions.TRUE_PA).orElse("as the model")
                + (drift.db() == 0
                        ? ""
                        : " when cold; its saturation moves by " + Units.db(drift.db()) + " in "
                                + Units.si(drift.durationS(), "s"));
    }

    private DemoSettings first() {
        boolean fixed = values().wins(DriveOptions.BACKOFF);
        boolean learn = Amplifiers.isLearn(get(DriveOptions.PA));
        if (fixed && learn) {
            throw new BadInput("`pa` learn finds the hardest drive that keeps `aclr`, so it takes no `backoff`");
        }
        return new DemoSettings(
                get(AirOptions.ONE_PEAK_SNR),
                get(AirOptions.DOPPLER),
                get(AirOptions.CHANNEL),
                get(ModeOptions.WAVEFORM),
                fixed
                        ? Units.exact(
                                DriveTarget.backoff(get(DriveOptions.BACKOFF)).db())
                        : DemoSettings.BY_ACLR,
                values().isOn(DriveOptions.DPD),
                learn);
    }

    private Report report(Watch watch, long bytes, double wallS) {
        ReceiveTap receiver = Objects.requireNonNull(watch.receiver());
        FrameSums sums = Objects.requireNonNull(watch.sender()).sums();
        long sent = sums.frames();
        long payloads = sent - sums.increments();
        long good = receiver.sums().frames() - receiver.sums().badFrames();
        Report report = new Report("Ran a simulated link for " + Units.si(wallS, "s") + ".")
                .value("wall_time_s", wallS)
                .value("bytes", bytes)
                .value("frames_sent", sent)
                .value("frames_ok", good)
                .value("increments_sent", sums.increments())
                .line("frames", Units.format("%,d sent, of which %,d were increments", sent, sums.increments()))
                .line(
                        "payloads",
                        Units.format(
                                "%,d of %,d arrived, %,d of them with an increment",
                                good, payloads, receiver.sums().mendedFrames()));
        NodeReports.addGoodput(report, bytes, (double) receiver.samples() / get(RecordingOptions.RATE));
        return report;
    }
}
