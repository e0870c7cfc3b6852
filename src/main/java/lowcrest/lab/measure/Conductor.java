package lowcrest.lab.measure;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.dsp.Arithmetic;
import lowcrest.frame.FrameHeader;
import lowcrest.link.FeedbackSource;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.Transmitter;
import lowcrest.modem.Workspace;
import lowcrest.modem.drive.AmplifierDriver;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.Radio;
import lowcrest.station.watch.SendTap;
import lowcrest.station.watch.Watch;
import org.jspecify.annotations.Nullable;

/** The sending end of an experiment. It learns of the channel only from the receiver's answers. */
public final class Conductor {
    /** Where the frames go. */
    public interface Outlet {
        /** Called while the transmitter is off. */
        Radio forStep(int step);

        /** How long to send probes before a step's frames, so that the receiver has settled and answered. */
        double leadInS();
    }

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
    private static final long SILENCE_NS = 3_000_000_000L;
    /** A lone probe keys a radio for up to a tenth of a second, and may take 5% of the time. */
    private static final long PROBE_PAUSE_NS = 2_000_000_000L;

    private final Experiment experiment;
    private final int linkId;
    private final List<Transmitter> transmitters;
    private final PowerTrim trim;
    private final Answer answer;
    private final byte[] payload;
    private final DriveSettings drive;
    private @Nullable SendTap shown;
    private volatile int framesSent;
    private @Nullable FeedbackSource answers;
    private long position;
    private long answeredNs;
    private boolean answered;

    /** Refuses, before anything is sent, a drive or a frame that cannot be made. */
    public Conductor(Experiment experiment, DriveSettings drive) {
        this.experiment = experiment;
        this.drive = drive;
        linkId = experiment.linkId();
        payload = new byte[experiment.frameBytes()];
        Workspace shared = new Workspace(experiment.profile());
        transmitters = experiment.schemes().stream()
                .map(scheme -> new Transmitter(
                        shared,
                        drive,
                        AmplifierDriver.Metering.OFF,
                        scheme.waveform(),
                        scheme.modulation(),
                        experiment.code(),
                        experiment.trainingSpacing()))
                .toList();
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
        int block = experiment.profile().blockSamples();
        for (int step = 0; step < experiment.steps().size(); step++) {
            Radio radio = outlet.forStep(step);
            int first = step * experiment.perStep();
            trim.restart();
            awaitReceiver(radio, first, patienceS);
            for (long end = position + experiment.profile().samples(outlet.leadInS()); position < end; ) {
                send(radio, first, 0, FrameHeader.Turn.KEEP, PROBE_GAP_BLOCKS * block);
            }
            for (int index = first; index < first + experiment.perStep(); index++) {
                awaitReceiver(radio, index, patienceS);
                experiment.fill(index, payload);
                send(radio, index, payload.length, FrameHeader.Turn.KEEP, GAP_BLOCKS * block);
                framesSent = index + 1;
            }
            boolean last = step == experiment.steps().size() - 1;
            for (int n = 0; n < CLOSING_PROBES; n++) {
                send(
                        radio,
                        framesSent - 1,
                        0,
                        last ? FrameHeader.Turn.CLOSE : FrameHeader.Turn.KEEP,
                        PROBE_GAP_BLOCKS * block);
            }
            radio.endTransmission();
        }
    }

    private void send(Radio radio, int index, int bytes, FrameHeader.Turn turn, int gapSamples) {
        listen(experiment.stepOf(index));
        Transmitter transmitter = transmitters.get(bytes == 0 ? 0 : experiment.schemeOf(index));
        Experiment.number(transmitter.header(), linkId, index);
        transmitter.header().turn = turn;
        OutgoingFrame frame = transmitter.transmitAsNumbered(payload, bytes);
        float gain = bytes > 0 ? trim.gainFor(index) : 1;
        if (bytes > 0) {
            Arithmetic.scale(frame.samples, 0, gain, frame.samples, 0, frame.sampleCount());
        }
        radio.transmit(frame.samples, frame.sampleCount());
        if (shown != null) {
            shown.sent(frame, drive, gain);
        }
        // Measuring a frame takes about as long as it lasts, so a live receiver is given as much again.
        int silence = radio.isRealTime() ? Math.max(gapSamples, frame.sampleCount()) : gapSamples;
        radio.idle(silence);
        position += frame.sampleCount() + silence;
    }

    private void listen(int step) {
        FeedbackSource source = answers;
        for (int length = 1; source != null && length > 0; ) {
            length = source.poll(position, answer.message);
            if (answer.read(length) && answer.index < experiment.total()) {
                answered = true;
                if (shown != null) {
                    shown.reported(answer.report.channel);
                }
                answeredNs = System.nanoTime();
                transmitters.forEach(transmitter -> transmitter.follow(answer.report.channel, answer.report.advice));
                if (experiment.stepOf(answer.index) == step && !Double.isNaN(answer.powerDbfs)) {
                    trim.learn(answer.index, answer.powerDbfs);
                }
            }
        }
    }

    private void awaitReceiver(Radio radio, int index, double patienceS) {
        long startNs = System.nanoTime();
        for (long nextNs = startNs; patienceS > 0 && isUnanswered(); listen(experiment.stepOf(index))) {
            if (System.nanoTime() - startNs > patienceS * 1e9) {
                radio.endTransmission();
                throw new Unanswered("no answer from the receiver after " + framesSent + " of " + experiment.total()
                        + " frames; give it the same options and `feedback`, or start at a higher `tx-gain`");
            } else if (System.nanoTime() - nextNs >= 0) {
                send(
                        radio,
                        index,
                        0,
                        FrameHeader.Turn.KEEP,
                        GAP_BLOCKS * experiment.profile().blockSamples());
                radio.endTransmission();
                nextNs = System.nanoTime() + PROBE_PAUSE_NS;
            }
            LockSupport.parkNanos(10_000_000);
        }
    }

    private boolean isUnanswered() {
        return !answered || System.nanoTime() - answeredNs > SILENCE_NS;
    }
}
