package lowcrest.lab.goodput;

import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import lowcrest.fault.BadInput;
import lowcrest.frame.FrameLayout;
import lowcrest.lab.sweep.Steps;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.WaveformSettings;

/**
 * Runs {@code auto} and its rivals on the same seeds, and so the same fading. Every rival adapts in all that it is not denied,
 * with the same policy, codes and receiver.
 *
 * @param waveforms those that also run on their own, by their labels
 * @param dropDb the size of a sudden drop to try {@code auto} on; 0 for none
 */
public record Contest(
        Set<Rival> rivals,
        Map<String, WaveformChoice> waveforms,
        long firstSeed,
        int seeds,
        double seconds,
        boolean refining,
        double dropDb) {
    /** What {@code auto} is compared with. */
    public enum Rival {
        /** OFDM with neither predistortion nor crest reduction. */
        PLAIN,
        /** The same with predistortion. */
        DPD,
        /** With both. */
        CFR,
        /** The best single waveform, modulation, code, training spacing and length, found by search. */
        FIXED
    }

    /** All that was measured in one setting. */
    public record Result(
            Score auto, Map<Rival, Score> rivals, Map<String, Score> waveforms, Optional<Recovery> recovery) {}

    /** What {@code auto} did, with a recovery for each seed if there is a drop. */
    record Own(Score score, List<Recovery> recoveries) {}

    static final WaveformChoice OFDM = WaveformKind.OFDM.with(WaveformSettings.DEFAULTS);

    public Contest {
        checkRuns(seeds, seconds);
        if (!(dropDb >= 0 && dropDb <= 100)) {
            throw new BadInput("`drop` must be from 0 to 100 dB, got " + dropDb);
        }
        rivals = Set.copyOf(rivals);
        waveforms = Collections.unmodifiableMap(new LinkedHashMap<>(waveforms));
    }

    static void checkRuns(int seeds, double seconds) {
        if (seeds < 1 || seeds > 1000) {
            throw new BadInput("`seeds` must be from 1 to 1000, got " + seeds);
        } else if (!(seconds >= 0.05 && seconds <= 1000)) {
            throw new BadInput("`duration` must be from 0.05 to 1000, got " + seconds);
        }
    }

    /** One result for each setting, in order; fewer if the sweeper is stopped. */
    public List<Result> run(List<Setting> settings, Sweeper sweeper) {
        settings.forEach(setting -> sweeper.keepWithinHeap(
                FrameLayout.chainsBytes(setting.profile()) * (rivals.contains(Rival.FIXED) ? 2 : 1)));
        return sweeper.share(settings, (setting, steps) -> run(setting, steps, sweeper));
    }

    /** A contender's runs share a calibration that grows as they go, so together they are one step. */
    private Result run(Setting setting, Steps steps, Sweeper sweeper) {
        Own own = steps.next(Own.class, () -> auto(setting, sweeper));
        sweeper.count(seeds);
        Map<Rival, Score> scores = new EnumMap<>(Rival.class);
        for (Rival rival : Rival.values()) {
            if (rivals.contains(rival) && !sweeper.isStopped()) {
                scores.put(
                        rival,
                        steps.next(
                                Score.class,
                                () -> rival == Rival.FIXED
                                        ? new FixedSearch(this, setting).run(own.score.goodputBps(), sweeper)
                                        : ofdm(rival, setting)));
                sweeper.count(seeds);
            }
        }
        Map<String, Score> alone = new LinkedHashMap<>();
        waveforms.forEach((label, waveform) -> {
            if (!sweeper.isStopped()) {
                alone.put(label, steps.next(Score.class, () -> alone(label, waveform, setting)));
                sweeper.count(seeds);
            }
        });
        return new Result(own.score, scores, alone, own.recoveries.stream().reduce(Recovery::worse));
    }

    private Own auto(Setting setting, Sweeper sweeper) {
        ModeChoices auto = ModeChoices.auto(ModeChoices.ANY_MODULATION, ModeChoices.ANY_CODE)
                .withRefining(refining);
        TrialRunner runner = new TrialRunner(setting, OFDM, /* metered= */ true);
        List<Trial> steady = trials(runner, auto, TrialRunner.Framing.FREE, seconds);
        DoubleUnaryOperator drop = timeS -> timeS >= seconds / 3 && timeS < 2 * seconds / 3 ? -dropDb : 0;
        return new Own(
                Score.of("auto", steady),
                IntStream.range(0, dropDb > 0 && !sweeper.isStopped() ? seeds : 0)
                        .mapToObj(n -> Recovery.of(
                                runner.run(auto, TrialRunner.Framing.FREE, seconds, firstSeed + n, drop),
                                steady.get(n),
                                seconds,
                                setting.feedbackDelayS()))
                        .toList());
    }

    /** With all that {@code auto} has but the choice of waveform. */
    private Score alone(String label, WaveformChoice waveform, Setting setting) {
        ModeChoices choices = ModeChoices.of(waveform, ModeChoices.ANY_MODULATION, ModeChoices.ANY_CODE)
                .withRefining(refining);
        return Score.of(
                label,
                trials(
                        new TrialRunner(setting, waveform, /* metered= */ true),
                        choices,
                        TrialRunner.Framing.FREE,
                        seconds));
    }

    private Score ofdm(Rival rival, Setting setting) {
        DriveSettings drive = setting.drive();
        DriveSettings lesser = drive.withMeans(
                rival != Rival.PLAIN && drive.predistort(),
                rival == Rival.CFR ? drive.crest() : DriveSettings.Crest.OFF);
        return Score.of(
                "ofdm",
                trials(
                        new TrialRunner(setting.withDrive(lesser), OFDM, /* metered= */ rival == Rival.PLAIN),
                        ModeChoices.of(OFDM, ModeChoices.ANY_MODULATION, ModeChoices.ANY_CODE)
                                .withRefining(refining),
                        TrialRunner.Framing.FREE,
                        seconds));
    }

    List<Trial> trials(TrialRunner runner, ModeChoices choices, TrialRunner.Framing framing, double runS) {
        return LongStream.range(firstSeed, firstSeed + seeds)
                .mapToObj(seed -> runner.run(choices, framing, runS, seed))
                .toList();
    }
}
