package lowcrest.lab.measure;

import java.util.function.IntFunction;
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
public final class Rehearsal {
    private static final double ANSWER_DELAY_S = SimulatedLink.WayBack.USUAL.delayS();

    private static final int WARM_UP_BYTES = 150_000;

    private Rehearsal() {}

    /** A way back whose answers arrive as late as a simulated link's. */
    public static FeedbackQueue wayBack(Profile profile) {
        return FeedbackQueue.delayed(profile, profile.samples(ANSWER_DELAY_S));
    }

    public static Conductor.Outlet of(
            Experiment experiment, TrueAmplifier truth, AirSettings settings, SampleSink listener) {
        IntFunction<Radio> forStep = step -> {
            AirSettings air = settings.withSnrDb(experiment.steps().get(step));
            return new Loopback(
                            experiment.profile(), truth, Converter.IDEAL, /* metered= */ false, air, experiment.seed())
                    .into(listener);
        };
        return new Conductor.Outlet(forStep, 1.5 * ANSWER_DELAY_S);
    }

    /** Runs both ends in memory for a moment, so that they are compiled before a real-time radio needs them. */
    public static void warmUp(Experiment real, DriveSettings drive) {
        WarmUp.bothEnds(real.profile(), drive);
        Experiment brief = real.abridged(WARM_UP_BYTES, 20);
        FeedbackQueue answers = wayBack(real.profile());
        Observer observer = new Observer(brief, answers, (heard, sent, count) -> {});
        AirSettings clean =
                new AirSettings(ChannelModel.AWGN, 0, 20, AirSettings.Reference.FRAME, 0, 0, Impairments.NONE);
        new Conductor(brief, drive)
                .run(of(brief, TrueAmplifier.steady(Amplifier.NONE), clean, observer::hear), answers, 0);
    }
}
