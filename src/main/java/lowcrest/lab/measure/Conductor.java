package lowcrest.lab.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.dsp.Arithmetic;
import lowcrest.frame.FrameHeader;
import lowcrest.link.FeedbackSource;
import lowcrest.link.Step;
import lowcrest.link.mac.DutyCycle;
import lowcrest.link.mac.Mac;
import lowcrest.link.manners.Etiquette;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.Scheme;
import lowcrest.modem.TransmitChain;
import lowcrest.modem.Transmitter;
import lowcrest.modem.drive.AmplifierDriver;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.Radio;
import lowcrest.station.Chain;
import lowcrest.station.Conduct;
import lowcrest.station.Station;
import lowcrest.station.Threading;
import lowcrest.station.ring.Breaker;
import lowcrest.station.watch.SendTap;
import lowcrest.station.watch.Watch;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** The sending end of an experiment. It learns of the channel only from the receiver's answers. */
public final class Conductor {
    /**
     * Where the frames go.
     *
     * @param forStep gives the radio for a step, by its number; it is called while the transmitter is off
     * @param leadInS how long to send probes before a step's frames, so that the receiver has settled and answered
     */
    public record Outlet(IntFunction<Radio> forStep, double leadInS) {}

    /** No answer came in time. */
    public static final class Unanswered extends RuntimeException {
        private static final long serialVersionUID = 1;

        Unanswered(String message) {
            super(message);
        }
    }

    /** Silence between frames keeps each clear of its neighbours, in the receiver and for whoever cuts the recording. */
    private static final int GAP_BLOCKS = 4;

    private static final int PROBE_GAP_BLOCKS = 24;
    private static final int CLOSING_PROBES = 5;
    private static final double POLL_S = 0.01;

    private final Experiment experiment;
    private final int linkId;
    private final List<Transmitter> transmitters = new ArrayList<>();
    private final TransmitChain shared;
    private final PowerTrim trim;
    private final Answer answer;
    private final byte[] payload;

    private @Nullable SendTap shown;
    private @Nullable Conduct conduct;
    private volatile int framesSent;
    private @Nullable FeedbackSource answers;
    private final OutgoingFrame frame;

    /** The time at which the running step began. Each step's own clock starts at 0. */
    private long origin;

    private long answeredAt;
    private boolean answered;

    /** Refuses, before anything is sent, a drive or a frame that cannot be made. */
    public Conductor(Experiment experiment, DriveSettings drive) {
        this.experiment = experiment;

        linkId = experiment.linkId();
        payload = new byte[experiment.frameBytes()];
        shared = new TransmitChain(experiment.profile(), AmplifierDriver.Metering.OFF);
        for (Scheme scheme : experiment.schemes()) {
            transmitters.add(new Transmitter(
                    shared,
                    drive,
                    scheme.waveform(),
                    scheme.modulation(),
                    experiment.code(),
                    experiment.trainingSpacing()));
        }
        frame = shared.newFrame();
        transmitters.forEach(transmitter -> transmitter.transmit(payload, payload.length));
        // A known amplifier's output is already held by its model, and a level that a limit set must stay as it was
        // scored.
        trim = new PowerTrim(
                experiment,
                drive.amplifier().equals(Amplifier.NONE) && drive.target().kind() != DriveTarget.Kind.ACLR);
        answer = new Answer(experiment.profile().subcarriers());
    }

    /** Before the run: shows the frames that are sent, and the answers. */
    public void showTo(Watch watch) {
        shown = watch.sender();
    }

    /** Before the run: holds all its steps, which must be on one radio, to these manners. */
    public void keep(Conduct manners) {
        conduct = manners;
    }

    /** Returns how its manners were kept, if it has any. */
    public Optional<Etiquette.Tally> manners() {
        return Optional.ofNullable(conduct).flatMap(Conduct::tally);
    }

    public int framesSent() {
        return framesSent;
    }

    /**
     * Sends every frame once.
     *
     * @param patienceS if positive, the receiver is another host: with no answer from it only lone probes go out, for so long
     */
    public void run(Outlet outlet, @Nullable FeedbackSource feedback, double patienceS) {
        answers = feedback;
        for (int step = 0; step < experiment.steps().size(); step++) {
            Radio radio = outlet.forStep.apply(step);
            trim.restart();
            Run run = new Run(step, radio.isRealTime(), radio.leadInS(), outlet.leadInS(), patienceS);
            Chain chain = new Chain(() -> frame, shared::modulate, run::drive, run::sent);
            Station station = new Station(experiment.profile(), radio, Threading.INLINE, new Breaker());
            if (conduct != null) {
                station.keeping(conduct, /* last= */ step == experiment.steps().size() - 1);
            }
            if (station.run(run, chain) == Step.TIMED_OUT) {
                throw new Unanswered("no answer from the receiver after " + framesSent + " of " + experiment.total()
                        + " frames; give it the same options and `feedback`, or start at a higher `tx-gain`");
            }
        }
    }

    private void listen(int step, long now) {
        FeedbackSource source = answers;
        for (int length = 1; source != null && length > 0; ) {
            length = source.poll(origin + now, answer.message);
            if (answer.read(length) && answer.index < experiment.total()) {
                answered = true;
                if (shown != null) {
                    shown.fedBack(answer.report.channel);
                }
                answeredAt = origin + now;
                transmitters.forEach(transmitter -> transmitter.follow(answer.report.channel, answer.report.advice));
                if (experiment.stepOf(answer.index) == step && !Double.isNaN(answer.powerDbfs)) {
                    trim.learn(answer.index, answer.powerDbfs);
                }
            }
        }
    }

    /** One step of the experiment, as one burst: probes, the step's frames, and probes again. While unanswered it only calls. */
    final class Run implements Mac {
        private final Profile profile = experiment.profile();
        private final int step;
        private final boolean realTime;
        private final long leadIn;
        private final long patience;
        private final DutyCycle duty;
        private int index;
        private int probesLeft = CLOSING_PROBES;
        private long leadInUntil = -1;
        private long unansweredSince = -1;
        private long callStart = -1;
        private int gap;
        private boolean keyed;
        private long dueAt;

        private float gain;

        Run(int step, boolean realTime, double radioLeadInS, double leadInS, double patienceS) {
            this.step = step;
            this.realTime = realTime;
            leadIn = profile.samples(leadInS);
            patience = profile.samples(patienceS);
            duty = new DutyCycle(profile, radioLeadInS);
            index = step * experiment.perStep();
        }

        @Override
        public long dueAt() {
            return dueAt;
        }

        @Override
        public Step next(long now, OutgoingFrame out) {
            if (gap > 0) {
                dueAt = now + gap;
                gap = 0;
                return Step.SILENCE;
            } else if (keyed && (callStart >= 0 || probesLeft == 0)) {
                keyed = false;
                return Step.END_BURST;
            } else if (probesLeft == 0) {
                origin += now;
                return Step.FINISHED;
            } else if (callStart >= 0) {
                duty.called(now, now - callStart, out.sampleCount(), 0);
                callStart = -1;
            }
            listen(step, now);
            if (index == (step + 1) * experiment.perStep()) {
                probesLeft--;
                boolean last = step == experiment.steps().size() - 1;
                return seal(out, index - 1, 0, last ? FrameHeader.Turn.CLOSE : FrameHeader.Turn.KEEP, PROBE_GAP_BLOCKS);
            } else if (patience > 0 && (!answered || DutyCycle.isUnanswered(profile, origin + now - answeredAt))) {
                return call(now, out);
            }
            duty.answered();
            unansweredSince = -1;
            leadInUntil = leadInUntil < 0 ? now + leadIn : leadInUntil;
            if (now < leadInUntil) {
                return seal(out, index, 0, FrameHeader.Turn.KEEP, PROBE_GAP_BLOCKS);
            }
            experiment.fill(index, payload);
            return seal(out, index++, payload.length, FrameHeader.Turn.KEEP, GAP_BLOCKS);
        }

        private Step call(long now, OutgoingFrame out) {
            unansweredSince = unansweredSince < 0 ? now : unansweredSince;
            if (now - unansweredSince > patience) {
                return Step.TIMED_OUT;
            } else if (now < duty.nextCallAt()) {
                dueAt = now + profile.samples(POLL_S);
                return Step.WAIT;
            }
            callStart = now;
            return seal(out, index, 0, FrameHeader.Turn.KEEP, GAP_BLOCKS);
        }

        private Step seal(OutgoingFrame out, int number, int bytes, FrameHeader.Turn turn, int gapBlocks) {

            gain = bytes > 0 ? trim.gainFor(number) : 1;
            Experiment.number(out.header, linkId, number);
            out.header.turn = turn;
            transmitters.get(bytes == 0 ? 0 : experiment.schemeOf(number)).seal(out, payload, bytes);
            // Measuring a frame takes about as long as it lasts, so a real-time receiver is given as much again.
            gap = Math.max(gapBlocks * profile.blockSamples(), realTime ? out.sampleCount() : 0);
            keyed = true;
            return Step.SEND;
        }

        void drive(OutgoingFrame out) {
            shared.shape(out);
            Arithmetic.scale(out.samples, 0, gain, out.samples, 0, out.sampleCount());
        }

        void sent(OutgoingFrame out) {
            framesSent = index;
            if (shown != null) {
                shown.sent(out, gain);
            }
        }
    }
}
