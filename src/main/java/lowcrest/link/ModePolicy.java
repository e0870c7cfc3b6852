package lowcrest.link;

import java.util.Arrays;
import java.util.function.Function;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.modem.Framer;
import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.Shaper;
import lowcrest.modem.WaveformChoice;
import lowcrest.waveform.Advice;
import lowcrest.waveform.Waveform;

/**
 * Picks each frame's waveform, parameters, modulation and code, for the most expected goodput: bits a symbol times the chance
 * of arriving. It knows the amplifier through each mode's back-off and EVM, and the channel only through feedback. An outer
 * loop shifts its margin until the losses that it expects match those reported.
 */
final class ModePolicy {
    /** The margin's step, and how it grows with the margin, so that a large error is found and forgotten quickly. */
    private static final double MARGIN_STEP_DB = 0.2;

    private static final double STEP_PER_MARGIN = 0.1;
    /** Loss beyond the expected that is borne for the sake of testing whether a positive margin is still needed. */
    private static final double PROBING_LOSS = 0.04;

    private static final int MOST_STEPS_PER_REPORT = 12;
    private static final double LEAST_MARGIN_DB = -2;
    private static final double MOST_MARGIN_DB = 40;
    /** A plan is kept until the channel's shape has moved by this much, which estimation noise alone seldom does. */
    private static final double REPLAN_SHAPE_CHANGE = 0.01;

    /**
     * A cheap oscillator's phase noise, about 1° RMS, breaks 1024-QAM at any SNR, and also holds the measured SNR under this.
     * So only a higher one shows that the radios are steady enough.
     */
    private static final double STEADY_SNR_DB = 36;

    private final ModeChoices choices;
    private final int frameBytes;
    private final Function<Mode, Shaper.Expected> drive;
    private final Framer framer;
    private final ChannelForecast forecast;
    private final ErrorModel[] models;
    private final float[] flat;
    private final float[] plannedSnr;
    private final float[] peakSnr;
    private final float[] subcarrierSnr;
    private final float[] symbolSnr;
    private final Advice advice;
    private final LoadingPolicy loading;
    private double marginDb;
    private int mostBits;

    ModePolicy(LinkSettings settings, Function<Mode, Shaper.Expected> drive, Framer framer) {
        this.drive = drive;
        this.framer = framer;
        choices = settings.choices();
        frameBytes = settings.frameBytes();
        int subcarriers = settings.profile().subcarriers();
        forecast = new ChannelForecast(subcarriers);
        models = choices.modulations().stream().map(ErrorModel::new).toArray(ErrorModel[]::new);
        advice = new Advice(subcarriers);
        loading = new LoadingPolicy(settings, drive, forecast);
        flat = new float[subcarriers];
        Arrays.fill(flat, 1);
        plannedSnr = new float[subcarriers];
        peakSnr = new float[subcarriers];
        subcarrierSnr = new float[subcarriers];
        symbolSnr = new float[subcarriers];
    }

    void learnChannel(Feedback report, SentFrame frame) {
        forecast.learn(report.channel, frame);
        boolean steady = Decibels.ofPower(report.channel.meanGain() / report.channel.meanNoise()) > STEADY_SNR_DB;
        mostBits = (steady || !choices.isModulationFree() ? Modulation.QAM1024 : Modulation.QAM256).bits();
        loading.limitBits(mostBits);
        advice.set(report.advice.bytes, 0, report.advice.length);
    }

    /** Takes the frames that one report settled. They were planned alike, or lost to one outage, so many count as few. */
    void learnOutcomes(int frames, double excessLosses) {
        if (frames > 0) {
            double surprise = excessLosses / frames - (marginDb > 0 ? PROBING_LOSS : 0);
            marginDb += (MARGIN_STEP_DB + STEP_PER_MARGIN * Math.max(0, marginDb))
                    * surprise
                    * Math.min(frames, MOST_STEPS_PER_REPORT);
            marginDb = Math.max(LEAST_MARGIN_DB, Math.min(MOST_MARGIN_DB, marginDb));
        }
    }

    /** Sets a mode that was chosen without channel state. */
    void use(Mode mode, OutgoingFrame frame, SentFrame record) {
        frame.header.parameterBytes = choices.stale().planner().plan(flat, frame.parameters);
        note(mode, Double.NaN, frame, record);
    }

    /** Sets the mode and parameters of a frame of so many payload blocks, which will end at about {@code endSample}. */
    void choose(long endSample, int blocks, OutgoingFrame frame, SentFrame record) {
        if (forecast.latest() < 0) {
            use(choices.mostRobust(), frame, record);
            return;
        }
        forecast.predict(endSample, peakSnr);
        boolean fresh = forecast.isFresh(endSample);
        WaveformChoice choice = fresh ? choices.fresh() : choices.stale();
        if (fresh && forecast.markIfMoved(REPLAN_SHAPE_CHANGE)) {
            System.arraycopy(peakSnr, 0, plannedSnr, 0, peakSnr.length);
        }
        frame.header.parameterBytes = fresh
                ? choice.planner().plan(plannedSnr, advice, frame.parameters)
                : choice.planner().plan(flat, frame.parameters);
        Waveform waveform = framer.waveform(choice.kind(), frame.parameters, frame.header.parameterBytes);
        int symbols = blocks * peakSnr.length;
        chooseUniform(choice, waveform, forecast.uncertaintyDb(endSample), symbols, frame, record);
        if (fresh && choices.mayLoad()) {
            Mode uniform = frame.mode;
            double uniformGoodput = goodput(frame, blocks, 1 - record.expectedLoss);
            Mode loaded = loading.choose(waveform, endSample, marginDb, symbols, frame.loading);
            frame.mode = loaded;
            if (!choices.isModulationFree() || goodput(frame, blocks, loading.success()) > uniformGoodput) {
                note(loaded, 1 - loading.success(), frame, record);
            } else {
                frame.mode = uniform;
            }
        }
    }

    /** Bytes a sample, with the parameter blocks charged, and the room that a short payload leaves in its last block. */
    private double goodput(OutgoingFrame frame, int blocks, double success) {
        int bytes = framer.capacityBytes(frame, frameBytes > 0 ? Integer.MAX_VALUE : blocks);
        if (frameBytes > 0 && frameBytes < bytes) {
            bytes = frameBytes;
            frame.header.payloadBytes = bytes;
            framer.seal(frame);
        }
        return success * bytes / frame.sampleCount();
    }

    private void chooseUniform(
            WaveformChoice choice,
            Waveform waveform,
            double uncertaintyDb,
            int symbols,
            OutgoingFrame frame,
            SentFrame record) {
        double best = -1;
        for (int m = 0; m < models.length && choices.modulations().get(m).bits() <= mostBits; m++) {
            Modulation modulation = choices.modulations().get(m);
            Shaper.Expected expected = drive.apply(
                    Mode.of(choice.kind(), modulation, choices.codes().get(0)));
            double snrDb = effectiveSnrDb(waveform, models[m], expected, marginDb);
            // On a selective channel the effective SNR moves less than the level does, and least for robust modes.
            double spreadDb = snrDb - effectiveSnrDb(waveform, models[m], expected, marginDb + uncertaintyDb);
            for (int c = 0; c < choices.codes().size(); c++) {
                Mode mode = Mode.of(choice.kind(), modulation, choices.codes().get(c));
                double bytes = frameBytes > 0 ? frameBytes : symbols * mode.bitsPerSymbol() / 8;
                double success = models[m].success(mode.code(), snrDb, spreadDb, bytes);
                if (success * mode.bitsPerSymbol() > best) {
                    best = success * mode.bitsPerSymbol();
                    note(mode, 1 - success, frame, record);
                }
            }
        }
    }

    /** The transmitter's own distortion passes through the channel with the signal, so it adds after equalisation. */
    private double effectiveSnrDb(Waveform waveform, ErrorModel model, Shaper.Expected expected, double lowerDb) {
        Arithmetic.scale(
                peakSnr,
                0,
                (float) Decibels.toPower(-expected.backoffDb() - lowerDb),
                subcarrierSnr,
                0,
                peakSnr.length);
        int count = waveform.predictSnr(subcarrierSnr, symbolSnr);
        float distortion = (float) Decibels.toPower(expected.evmDb());
        for (int k = 0; k < count; k++) {
            symbolSnr[k] /= 1 + distortion * symbolSnr[k];
        }
        return model.effectiveSnrDb(symbolSnr, count);
    }

    private void note(Mode mode, double expectedLoss, OutgoingFrame frame, SentFrame record) {
        frame.mode = mode;
        record.expectedLoss = expectedLoss;
        record.backoffDb = drive.apply(mode).backoffDb();
        record.basis = forecast.latest();
    }
}
