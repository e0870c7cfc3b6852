package lowcrest.lab.measure;

import java.util.List;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Converter;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.Impairments;
import lowcrest.dsp.SampleSink;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.Radio;
import lowcrest.station.Loopback;
import lowcrest.station.SimulatedLink;
import lowcrest.station.ring.FeedbackQueue;
import lowcrest.station.warmup.WarmUp;
import lowcrest.waveform.Profile;

/** An experiment over simulated air, on one thread. Each step has its own SNR, and the same fading. */
public final class Rehearsal implements Conductor.Outlet {
    private static final double ANSWER_DELAY_S = SimulatedLink.WayBack.USUAL.delayS();

    private static final int WARM_UP_BYTES = 150_000;

    private final Experiment experiment;
    private final TrueAmplifier truth;
    private final AirSettings settings;
    private final SampleSink listener;

    private Rehearsal(Experiment experiment, TrueAmplifier truth, AirSettings settings, SampleSink listener) {
        this.experiment = experiment;
        this.truth = truth;
        this.settings = settings;
        this.listener = listener;
    }

    /** A way back whose answers arrive as late as a simulated link's. */
    public static FeedbackQueue wayBack(Profile profile) {
        return FeedbackQueue.delayed(profile, profile.samples(ANSWER_DELAY_S));
    }

    public static Conductor.Outlet of(
            Experiment experiment, TrueAmplifier truth, AirSettings settings, SampleSink listener) {
        return new Rehearsal(experiment, truth, settings, listener);
    }

    /** Runs both ends in memory for a moment, so that they are compiled before a live radio needs them. */
    public static void warmUp(Experiment real, DriveSettings drive) {
        WarmUp.bothEnds(real.profile(), drive);
        Experiment brief = new Experiment(
                real.profile(),
                real.schemes(),
                real.code(),
                real.frameBytes(),
                real.trainingSpacing(),
                Math.max(
                        2,
                        WARM_UP_BYTES
                                / Math.max(500, real.frameBytes())
                                / real.schemes().size()),
                List.of(20.0),
                real.seed());
        FeedbackQueue answers = wayBack(real.profile());
        Observer observer = new Observer(brief, answers, (heard, sent, count) -> {});
        AirSettings clean =
                new AirSettings(ChannelModel.AWGN, 0, 20, AirSettings.Reference.FRAME, 0, 0, Impairments.NONE);
        new Conductor(brief, drive)
                .run(of(brief, TrueAmplifier.steady(Amplifier.NONE), clean, observer::hear), answers, 0);
    }

    @Override
    public Radio forStep(int step) {
        return new Loopback(
                        experiment.profile(),
                        truth,
                        Converter.IDEAL,
                        /* metered= */ false,
                        settings.withSnrDb(experiment.steps().get(step)),
                        experiment.seed())
                .into(listener);
    }

    @Override
    public double leadInS() {
        return 1.5 * ANSWER_DELAY_S;
    }
}
