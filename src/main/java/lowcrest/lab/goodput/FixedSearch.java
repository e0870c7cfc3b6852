package lowcrest.lab.goodput;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.link.adapt.Threshold;
import lowcrest.modem.Mode;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Loads;
import lowcrest.waveform.WaveformSettings;

/**
 * Finds the fixed mode with the most goodput, by trying them. For each waveform it goes up through the rates whose frames,
 * with no loss at all, would beat the best so far, until goodput falls. The winner then tries each clip level. Those runs are
 * short, and only narrow the field.
 */
final class FixedSearch {
    private static final double SCREENING_SHARE = 0.07;
    private static final int FINALISTS = 2;

    /** A short run counts from this long after its first feedback, so that its start is not held against it. */
    private static final double SETTLING_S = 0.03;

    /** A waveform is left once a rate gives less than this share of the best goodput, and less than the rate before it. */
    private static final double GIVE_UP = 0.97;

    /** The first waveform starts from the rate that could give this share of what {@code auto} did, and goes both ways. */
    private static final double START_SHARE = 0.8;

    /** The likeliest first, since a good best saves trying the rest. */
    private static final List<Family> FAMILIES = WaveformKind.ALL.stream()
            .filter(WaveformKind::isAuto)
            .sorted(Comparator.comparingInt(WaveformKind::autoRank))
            .flatMap(kind -> Stream.of(Family.of(kind, "off"), Family.of(kind, "on")))
            .filter(family ->
                    !family.label.endsWith("=on") || family.waveform.planner().loading() == Loads.ALWAYS)
            .toList();

    private record Family(String label, WaveformChoice waveform) {
        static Family of(WaveformKind kind, String loading) {
            return new Family(
                    kind.name() + (loading.equals("on") ? ":loading=on" : ""),
                    kind.with(WaveformSettings.of(Map.of("loading", loading))));
        }
    }

    /** With no clip level, the link picks one for each frame. */
    private record Entry(Family family, Mode mode, OptionalDouble clipDb) {
        String label() {
            return family.label + " " + mode.modulation().label() + " "
                    + mode.code().label() + (clipDb.isPresent() ? ", clip " + clipDb.getAsDouble() : "");
        }
    }

    private final Contest contest;
    private final Setting setting;
    private final Map<OptionalDouble, TrialRunner> runners = new HashMap<>();
    private final Map<Entry, Double> screened = new LinkedHashMap<>();
    private double bestBps;

    FixedSearch(Contest contest, Setting setting) {
        this.contest = contest;
        this.setting = setting;
    }

    /** @param hintBps only says where to start */
    Score run(double hintBps, Sweeper sweeper) {
        for (Family family : FAMILIES) {
            if ((screened.isEmpty() || !sweeper.isStopped())
                    && family.waveform.suits(setting.profile(), setting.drive())) {
                search(family, screened.isEmpty() ? START_SHARE * hintBps : bestBps);
            }
        }
        Entry leader = ranked().findFirst().orElseThrow();
        double lastBps = 0;
        for (double clipDb : setting.drive().clipLevelsDb(leader.mode.modulation())) {
            double bps =
                    Double.isNaN(clipDb) ? 0 : screen(new Entry(leader.family, leader.mode, OptionalDouble.of(clipDb)));
            if (bps < GIVE_UP * lastBps || lastBps >= bestBps) {
                break;
            }
            lastBps = bps;
        }
        return confirm();
    }

    /** Short runs see little of a slow fading, so the winner is found in full ones: of the two best, and then of neighbouring rates. */
    private Score confirm() {
        // The runner-up is of another rate or waveform, since one more clip level would only repeat the leader.
        Set<Object> seen = new HashSet<>();
        Deque<Entry> waiting = ranked().filter(entry -> seen.add(List.of(entry.family, entry.mode)))
                .limit(FINALISTS)
                .collect(Collectors.toCollection(ArrayDeque::new));
        Score best = null;
        while (!waiting.isEmpty()) {
            Entry entry = waiting.removeFirst();
            if (best != null && ceilingBps(entry.family, entry.mode) <= best.goodputBps()) {
                continue;
            }
            Score score = Score.of(entry.label(), trials(entry, contest.seconds()));
            if (best == null || score.goodputBps() > best.goodputBps()) {
                best = score;
                List<Mode> rates = rates(entry.family.waveform.kind());
                int at = rates.indexOf(entry.mode);
                // Fading costs a weak code the most, so the next rate may do badly and the next modulation well.
                IntStream.of(at + 1, at + 2, at - 1)
                        .filter(n -> n >= 0 && n < rates.size() && seen.add(List.of(entry.family, rates.get(n))))
                        .forEach(n -> waiting.add(new Entry(entry.family, rates.get(n), OptionalDouble.empty())));
            }
        }
        return Objects.requireNonNull(best);
    }

    private void search(Family family, double startBps) {
        List<Mode> rates = rates(family.waveform.kind());
        int start = 0;
        while (start < rates.size() && ceilingBps(family, rates.get(start)) <= startBps) {
            start++;
        }
        double lastBps = Double.POSITIVE_INFINITY;
        for (int n = start; n < rates.size(); n++) {
            double bps = screen(new Entry(family, rates.get(n), OptionalDouble.empty()));
            if (bps < GIVE_UP * bestBps
                    && (n > start ? bps < lastBps : bps < 0.85 * ceilingBps(family, rates.get(n)))) {
                break;
            }
            lastBps = bps;
            if (bps == 0) {
                break;
            }
        }
        for (int n = start - 1; n >= 0 && ceilingBps(family, rates.get(n)) > bestBps; n--) {
            screen(new Entry(family, rates.get(n), OptionalDouble.empty()));
        }
    }

    /** From the slowest, less those that need more SNR than one at least as fast. The convolutional codes all do. */
    private static List<Mode> rates(WaveformKind kind) {
        List<Mode> all = ModeChoices.ANY_MODULATION.stream()
                .flatMap(modulation -> ModeChoices.ANY_CODE.stream().map(code -> Mode.of(kind, modulation, code)))
                .toList();
        ToDoubleFunction<Mode> needDb =
                mode -> Threshold.of(mode.modulation(), mode.code()).snrDb();
        return all.stream()
                .filter(mode -> all.stream()
                        .noneMatch(other -> other.bitsPerSymbol() > mode.bitsPerSymbol() - 1e-9
                                && needDb.applyAsDouble(other) < needDb.applyAsDouble(mode)))
                .sorted(Comparator.comparingDouble(Mode::bitsPerSymbol))
                .toList();
    }

    private double ceilingBps(Family family, Mode mode) {
        return TrialRunner.ceilingBps(setting.profile(), mode, family.waveform);
    }

    private Stream<Entry> ranked() {
        return screened.entrySet().stream()
                .sorted(Map.Entry.<Entry, Double>comparingByValue().reversed())
                .map(Map.Entry::getKey);
    }

    private double screen(Entry entry) {
        double settledS = setting.feedbackDelayS() + SETTLING_S;
        double bps = trials(entry, settledS + Math.max(SETTLING_S, SCREENING_SHARE * contest.seconds())).stream()
                .mapToDouble(trial -> TrialRunner.FILE_SHARE * trial.arrivingBps(settledS))
                .average()
                .orElseThrow();
        screened.put(entry, bps);
        bestBps = Math.max(bestBps, bps);
        return bps;
    }

    private List<Trial> trials(Entry entry, double seconds) {
        // A runner holds several frames, so only the latest clip level's is kept beside the usual one.
        runners.keySet().removeIf(clipDb -> clipDb.isPresent() && !clipDb.equals(entry.clipDb));
        TrialRunner runner = runners.computeIfAbsent(
                entry.clipDb,
                clipDb -> new TrialRunner(
                        clipDb.isEmpty()
                                ? setting
                                : setting.withDrive(setting.drive().withClipDb(clipDb.getAsDouble())),
                        entry.family.waveform,
                        /* metered= */ false));
        ModeChoices choices = ModeChoices.of(
                        entry.family.waveform, List.of(entry.mode.modulation()), List.of(entry.mode.code()))
                .withRefining(contest.refining());
        return contest.trials(runner, choices, seconds);
    }
}
