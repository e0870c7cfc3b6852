package lowcrest.station.warmup;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Samples;
import lowcrest.link.LinkSettings;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.link.adapt.Threshold;
import lowcrest.modem.Framer;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceiveChain;
import lowcrest.modem.TransmitChain;
import lowcrest.modem.WaveformChoice;
import lowcrest.station.Loopback;
import lowcrest.waveform.Profile;

/**
 * Leaves out the modes that this machine cannot run in real time. It times both chains, on the thread's own CPU time, and takes
 * the far node for a machine like this one. The chains must be warm.
 */
public final class RealTimeBudget {
    /** A waveform may take this share of a core in each node, or a little more than the first waveform does. */
    private static final double WAVEFORM_SHARE = 0.5;

    /** A modulation is left out only when there is no doubt. */
    private static final double MODULATION_SHARE = 0.85;

    private static final double NEARLY_EQUAL = 1.15;

    /** A frame that is refined takes about this many times the receiver's work. */
    private static final double REFINING_COST = 4;

    private static final int BLOCKS = 32;
    private static final int ROUNDS = 3;

    /** Decoders work hardest just over their thresholds. */
    private static final double HEADROOM_DB = 0.6;

    /** What is left, and the names of what is not. */
    public record Verdict(ModeChoices choices, List<String> leftOut) {}

    /** The share of a core that the busier node needs. */
    interface Load {
        double of(WaveformChoice waveform, Modulation modulation);
    }

    private final Profile profile;
    private final TransmitChain chain;
    private final Code code;
    private final Framer framer;

    private final OutgoingFrame frame;
    private final ReceiveChain receiver;

    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private long receivingNs;

    private RealTimeBudget(LinkSettings settings, TransmitChain chain) {
        this.chain = chain;
        profile = settings.profile();
        List<Code> codes = settings.choices().codes();
        code = codes.get(2 * codes.size() / 3);
        framer = new Framer(profile);

        frame = new OutgoingFrame(
                profile, new Samples(Framer.maxSamples(profile, BLOCKS, Framer.DEFAULT_TRAINING_SPACING)));
        frame.plan.blocks = BLOCKS;
        receiver = ReceiveChain.withoutHarq(profile, heard -> {});
    }

    public static Verdict measure(LinkSettings settings, TransmitChain chain) {
        return judge(settings.choices(), new RealTimeBudget(settings, chain)::load);
    }

    /** The first waveform and the most robust modulations are always kept. */
    static Verdict judge(ModeChoices all, Load load) {
        List<String> leftOut = new ArrayList<>();
        WaveformChoice first = all.waveforms().get(0);
        List<Modulation> modulations = new ArrayList<>(all.modulations());
        Modulation middle =
                modulations.contains(Modulation.QAM16) ? Modulation.QAM16 : modulations.get(modulations.size() - 1);
        double usual = load.of(first, middle);
        while (modulations.get(modulations.size() - 1) != middle
                && load.of(first, modulations.get(modulations.size() - 1))
                        > Math.max(MODULATION_SHARE, NEARLY_EQUAL * usual)) {
            leftOut.add(modulations.remove(modulations.size() - 1).label());
        }
        List<WaveformChoice> waveforms = new ArrayList<>();
        double most = 0;
        for (WaveformChoice waveform : all.waveforms()) {
            double share = waveform.equals(first) ? usual : load.of(waveform, middle);
            if (share <= Math.max(WAVEFORM_SHARE, NEARLY_EQUAL * usual)) {
                waveforms.add(waveform);
                most = Math.max(most, share);
            } else {
                leftOut.add(waveform.kind().name());
            }
        }
        boolean refining = all.refining() && REFINING_COST * most <= WAVEFORM_SHARE;
        if (all.refining() && !refining) {
            leftOut.add("refining");
        }
        return new Verdict(new ModeChoices(waveforms, modulations, all.codes(), refining), List.copyOf(leftOut));
    }

    private double load(WaveformChoice waveform, Modulation modulation) {
        frame.plan.choose(waveform, modulation, code, profile.flatSnr());
        frame.plan.drive = chain.drives().usual(waveform, modulation);
        framer.sealFull(frame);
        int count = frame.sampleCount();
        Loopback air = Loopback.withNoise(
                        profile, Threshold.of(modulation, code).snrDb() + HEADROOM_DB, 1)
                .into(this::receive);
        long leastNs = Long.MAX_VALUE;
        for (int round = 0; round < ROUNDS; round++) {
            long startNs = threads.getCurrentThreadCpuTime();
            chain.modulate(frame);
            chain.shape(frame);
            long sendingNs = threads.getCurrentThreadCpuTime() - startNs;
            chain.modulate(frame);
            receivingNs = 0;
            air.send(frame);
            air.idle(2 * profile.blockSamples());
            leastNs = Math.min(leastNs, Math.max(sendingNs, receivingNs));
        }
        return (double) leastNs / (double) profile.nanos(count);
    }

    private void receive(Samples heard, int count) {
        long startNs = threads.getCurrentThreadCpuTime();
        receiver.accept(heard, 0, count);
        receivingNs += threads.getCurrentThreadCpuTime() - startNs;
    }
}
