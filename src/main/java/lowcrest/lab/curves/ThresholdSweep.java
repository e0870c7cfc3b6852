package lowcrest.lab.curves;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.Impairments;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Seeds;
import lowcrest.fault.BadInput;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.LinkTiming;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.link.adapt.Threshold;
import lowcrest.modem.Framer;
import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceiveChain;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.Transmitter;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.station.Loopback;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;

/**
 * Measures the table that the link's policy goes by: for each modulation and code, the SNR at which half of the link's usual
 * frames are lost, as the receiver itself reports it. The whole receiver runs, on {@code ofdm}, AWGN and cheap radios; 1024-QAM
 * and uncoded 256-QAM, which those cannot carry, get ideal ones. Each frame is sent a step weaker than the last if that arrived,
 * and stronger if not (Dixon and Mood, 1948).
 */
public record ThresholdSweep(int frames, long seed) {

    private static final int SETTLING_FRAMES = 24;

    /** One line of the table. */
    public record Row(Modulation modulation, Code code, Threshold threshold) {}

    public ThresholdSweep {
        if (frames < 10 || frames > 1_000_000) {
            throw new BadInput("`frames` must be from 10 to a million, got " + frames);
        }
    }

    public List<Row> run(List<Modulation> modulations, List<Code> codes, Sweeper sweeper) {
        sweeper.keepWithinHeap(FrameLayout.chainsBytes(Profile.DEFAULT));
        List<Mode> modes = modulations.stream()
                .flatMap(modulation -> codes.stream().map(code -> Mode.of(WaveformKind.OFDM, modulation, code)))
                .toList();
        return sweeper.share(modes, (mode, steps) -> {
            Row row = new Row(mode.modulation(), mode.code(), steps.next(Threshold.class, () -> measure(mode)));
            sweeper.count(SETTLING_FRAMES + frames);
            return row;
        });
    }

    private Threshold measure(Mode mode) {
        Profile profile = Profile.DEFAULT;
        WaveformChoice ofdm = mode.waveform().with(WaveformSettings.DEFAULTS);
        Transmitter transmitter = new Transmitter(
                profile, DriveSettings.LINEAR, ofdm, mode.modulation(), mode.code(), Framer.DEFAULT_TRAINING_SPACING);
        byte[] payload = new byte
                [(int) (LinkTiming.usualBlocks(profile) * profile.subcarriers() * mode.bitsPerSymbol() / 8) - 8];
        SplittableRandom random = Seeds.random(seed, mode.toString());
        boolean uncoded = mode.code().equals(Code.NONE);
        double startDb = Decibels.ofPower(Math.pow(2, mode.bitsPerSymbol()) - 1) + (uncoded ? 8 : 3);
        boolean cheap = mode.modulation().bits() + (uncoded ? 2 : 0) < Modulation.MAX_BITS;
        AirSettings settings = new AirSettings(
                ChannelModel.AWGN,
                0,
                startDb,
                AirSettings.Reference.FRAME,
                Impairments.CHEAP_PPM,
                AirSettings.USUAL_FREQUENCY_HZ,
                cheap ? Impairments.CHEAP : Impairments.NONE);
        List<Heard> heard = new ArrayList<>();
        Loopback air = new Loopback(profile, settings, random.nextLong())
                .into(ReceiveChain.withoutHarq(profile, frame -> heard.add(Heard.of(frame))));
        // What the receiver reports, less the level that was sent.
        DoubleSummaryStatistics offsetsDb = new DoubleSummaryStatistics();
        double stepDb = mode.code().isIterative() ? 0.15 : 0.4;
        DoubleSummaryStatistics levels = new DoubleSummaryStatistics();
        double squares = 0;
        double levelDb = 0;
        for (int n = -SETTLING_FRAMES; n < frames; n++) {
            random.nextBytes(payload);
            OutgoingFrame frame = transmitter.transmit(payload, payload.length);
            heard.clear();
            air.setPathGainDb(levelDb + DriveSettings.LINEAR.target().db());
            air.send(frame);
            air.idle(4 * profile.blockSamples());
            if (n >= 0) {
                levels.accept(levelDb);
                squares += levelDb * levelDb;
                for (Heard one : heard) {
                    if (one.status != ReceivedFrame.Status.CUT_SHORT) {
                        offsetsDb.accept(one.snrDb - levelDb);
                    }
                }
            }
            boolean arrived = !heard.isEmpty() && heard.get(heard.size() - 1).status == ReceivedFrame.Status.GOOD;
            levelDb += (arrived ? -1 : 1) * Math.max(stepDb, -0.6 * n / SETTLING_FRAMES);
        }
        double variance = squares / frames - levels.getAverage() * levels.getAverage();
        return new Threshold(
                levels.getAverage() + offsetsDb.getAverage(),
                // Dixon and Mood take the variance of one outcome's levels, which lacks the quarter of a step squared.
                Math.max(stepDb / 2, 1.62 * (variance - 0.221 * stepDb * stepDb) / stepDb),
                payload.length);
    }

    /** How a frame fared, and the SNR that the receiver reports of it. */
    private record Heard(ReceivedFrame.Status status, double snrDb) {
        static Heard of(ReceivedFrame frame) {
            return new Heard(frame.status, Decibels.ofPower(frame.channel.meanGain() / frame.channel.meanNoise()));
        }
    }
}
