package lowcrest.link;

import java.util.Arrays;
import java.util.function.Function;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.frame.ChannelState;
import lowcrest.modem.Framer;
import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.Shaper;
import lowcrest.modem.WaveformChoice;
import lowcrest.waveform.Waveform;

/**
 * Picks each frame's waveform, parameters, modulation and code, for the most expected goodput: bits a symbol times the chance
 * of arriving. It knows the amplifier through each mode's back-off and EVM, and the channel only through feedback. An outer
 * loop shifts its margin until the losses that it expects match those reported.
 */
final class ModePolicy {
    private static final double MARGIN_STEP_DB = 0.3;
    /** Lets the margin from an outage fade. */
    private static final double MARGIN_MEMORY = 0.99;

    private static final double LEAST_MARGIN_DB = -2;
    private static final double MOST_MARGIN_DB = 8;

    private final ModeChoices choices;
    private final int frameBytes;
    private final Function<Mode, Shaper.Expected> drive;
    private final Framer framer;
    private final ChannelForecast forecast;
    private final ErrorModel[] models;
    private final float[] flat;
    private final float[] peakSnr;
    private final float[] subcarrierSnr;
    private final float[] symbolSnr;
    private double marginDb;

    ModePolicy(LinkSettings settings, Function<Mode, Shaper.Expected> drive, Framer framer) {
        this.drive = drive;
        this.framer = framer;
        choices = settings.choices();
        frameBytes = settings.frameBytes();
        int subcarriers = settings.profile().subcarriers();
        forecast = new ChannelForecast(subcarriers);
        models = choices.modulations().stream().map(ErrorModel::new).toArray(ErrorModel[]::new);
        flat = new float[subcarriers];
        Arrays.fill(flat, 1);
        peakSnr = new float[subcarriers];
        subcarrierSnr = new float[subcarriers];
        symbolSnr = new float[subcarriers];
    }

    void learnChannel(ChannelState state, SentFrame frame) {
        forecast.learn(state, frame);
    }

    void learnOutcome(SentFrame frame) {
        if (!frame.probe && !Double.isNaN(frame.expectedLoss)) {
            marginDb = MARGIN_MEMORY * marginDb + MARGIN_STEP_DB * ((frame.lost ? 1 : 0) - frame.expectedLoss);
            marginDb = Math.max(LEAST_MARGIN_DB, Math.min(MOST_MARGIN_DB, marginDb));
        }
    }

    /** Sets a mode that was chosen without channel state. */
    void use(Mode mode, OutgoingFrame frame, SentFrame record) {
        frame.header.parameterBytes = choices.stale().planner().plan(flat, frame.parameters);
        note(mode, Double.NaN, frame, record);
    }

    /** Sets the mode and parameters of a frame of so many symbols, which will end at about {@code endSample}. */
    void choose(long endSample, int symbols, OutgoingFrame frame, SentFrame record) {
        if (forecast.latest() < 0) {
            use(choices.mostRobust(), frame, record);
            return;
        }
        forecast.predict(endSample, peakSnr);
        boolean fresh = forecast.isFresh(endSample);
        WaveformChoice choice = fresh ? choices.fresh() : choices.stale();
        frame.header.parameterBytes = choice.planner().plan(fresh ? peakSnr : flat, frame.parameters);
        Waveform waveform = framer.waveform(choice.kind(), frame.parameters, frame.header.parameterBytes);
        double uncertaintyDb = forecast.uncertaintyDb(endSample);
        double best = -1;
        for (int m = 0; m < models.length; m++) {
            Modulation modulation = choices.modulations().get(m);
            Shaper.Expected expected = drive.apply(
                    Mode.of(choice.kind(), modulation, choices.codes().get(0)));
            double snrDb = effectiveSnrDb(waveform, models[m], expected) - marginDb;
            for (int c = 0; c < choices.codes().size(); c++) {
                Mode mode = Mode.of(choice.kind(), modulation, choices.codes().get(c));
                double bytes = frameBytes > 0 ? frameBytes : symbols * mode.bitsPerSymbol() / 8;
                double success = models[m].success(mode.code(), snrDb, uncertaintyDb, bytes);
                if (success * mode.bitsPerSymbol() > best) {
                    best = success * mode.bitsPerSymbol();
                    note(mode, 1 - success, frame, record);
                }
            }
        }
    }

    /** The transmitter's own distortion passes through the channel with the signal, so it adds after equalisation. */
    private double effectiveSnrDb(Waveform waveform, ErrorModel model, Shaper.Expected expected) {
        Arithmetic.scale(peakSnr, 0, (float) Decibels.toPower(-expected.backoffDb()), subcarrierSnr, 0, peakSnr.length);
        waveform.predictSnr(subcarrierSnr, symbolSnr);
        float distortion = (float) Decibels.toPower(expected.evmDb());
        for (int k = 0; k < symbolSnr.length; k++) {
            symbolSnr[k] /= 1 + distortion * symbolSnr[k];
        }
        return model.effectiveSnrDb(symbolSnr);
    }

    private void note(Mode mode, double expectedLoss, OutgoingFrame frame, SentFrame record) {
        frame.mode = mode;
        record.expectedLoss = expectedLoss;
        record.backoffDb = drive.apply(mode).backoffDb();
        record.basis = forecast.latest();
    }
}
