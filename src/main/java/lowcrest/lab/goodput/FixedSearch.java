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
import lowcrest.coding.Code;
import lowcrest.frame.LinkTiming;
import lowcrest.lab.goodput.TrialRunner.Framing;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.link.adapt.Threshold;
import lowcrest.modem.Mode;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Loads;
import lowcrest.waveform.WaveformSettings;

/**
 * Finds the fixed mode with the most goodput, by trying them. It first finds the training spacing and length that suit the channel, for OFDM
 * at a free rate. Then for each waveform it goes up through the rates whose frames,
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

    private static final List<Integer> SPACINGS = List.of(1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128);

    private record Family(String label, WaveformChoice waveform) {
        static Family of(WaveformKind kind, String loading) {
            return new Family(
                    kind.name() + (loading.equals("on") ? ":loading=on" : ""),
                    kind.with(WaveformSettings.of(Map.of("loading", loading))));
        }
    }

    /** With no clip level, the link picks one for each frame. */
    private record Entry(Family family, Mode mode, OptionalDouble clipDb, Framing framing) {
        Entry with(Framing other) {
            return new Entry(family, mode, clipDb, other);
        }

        String label() {
            return family.label + " " + mode.modulation().label() + " "
                    + mode.code().label() + (clipDb.isPresent() ? ", clip " + clipDb.getAsDouble() : "") + ", spacing "
                    + framing.spacing() + ", " + framing.blocks() + " blocks";
        }
    }

    private final Contest contest;
    private final Setting setting;
    private final Map<OptionalDouble, TrialRunner> runners = new HashMap<>();
    private final Map<Entry, Double> screened = new LinkedHashMap<>();
    private double bestBps;
    private Framing framing = Framing.FREE;

    FixedSearch(Contest contest, Setting setting) {
        this.contest = contest;
        this.setting = setting;
    }

    /** @param hintBps only says where to start */
    Score run(double hintBps, Sweeper sweeper) {
        ModeChoices free = ModeChoices.of(
                        WaveformKind.OFDM.with(WaveformSettings.DEFAULTS),
                        ModeChoices.ANY_MODULATION,
                        ModeChoices.ANY_CODE)
                .withRefining(contest.refining());
        TrialRunner runner = runner(OptionalDouble.empty(), free.waveforms().get(0));
        ToDoubleFunction<Framing> freeBps = tried -> settledBps(contest.trials(runner, free, tried, screeningS()));
        framing = climb(
                Stream.of(3, 16)
                        .map(spacing -> new Framing(LinkTiming.usualBlocks(setting.profile()), spacing))
                        .max(Comparator.comparingDouble(freeBps))
                        .orElseThrow(),
                freeBps);
        for (Family family : FAMILIES) {
            if ((screened.isEmpty() || !sweeper.isStopped())
                    && family.waveform.suits(setting.profile(), setting.drive())
                    && fits(family, framing)) {
                search(family, screened.isEmpty() ? START_SHARE * hintBps : bestBps);
            }
        }
        Entry leader = ranked().findFirst().orElseThrow();
        double lastBps = 0;
        for (double clipDb : setting.drive().clipLevelsDb(leader.mode.modulation())) {
            double bps = Double.isNaN(clipDb)
                    ? 0
                    : screen(new Entry(leader.family, leader.mode, OptionalDouble.of(clipDb), framing));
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
        Entry winner = waiting.getFirst();
        while (!waiting.isEmpty()) {
            Entry entry = waiting.removeFirst();
            if (best != null && ceilingBps(entry.family, entry.mode) <= best.goodputBps()) {
                continue;
            }
            Score score = Score.of(entry.label(), trials(entry, contest.seconds()));
            if (best == null || score.goodputBps() > best.goodputBps()) {
                best = score;
                winner = entry;
                List<Mode> rates = rates(entry.family.waveform.kind());
                int at = rates.indexOf(entry.mode);
                // Fading costs a weak code the most, so the next rate may do badly and the next modulation well.
                IntStream.of(at + 1, at + 2, at - 1)
                        .filter(n -> n >= 0 && n < rates.size() && seen.add(List.of(entry.family, rates.get(n))))
                        .forEach(n ->
                                waiting.add(new Entry(entry.family, rates.get(n), OptionalDouble.empty(), framing)));
            }
        }
        return reframe(winner, Objects.requireNonNull(best));
    }

    /** The winner may do better with another spacing or length than OFDM did. */
    private Score reframe(Entry winner, Score score) {
        Map<Framing, Score> scores = new HashMap<>(Map.of(winner.framing, score));
        ToDoubleFunction<Framing> fullBps = tried -> !fits(winner.family, tried)
                ? 0
                : scores.computeIfAbsent(
                                tried,
                                key -> Score.of(winner.with(key).label(), trials(winner.with(key), contest.seconds())))
                        .goodputBps();
        return Objects.requireNonNull(scores.get(climb(winner.framing, fullBps)));
    }

    /** Steps the spacing, and then the length, each way for as long as that pays. */
    private Framing climb(Framing start, ToDoubleFunction<Framing> bps) {
        Framing best = start;
        double mostBps = bps.applyAsDouble(start);
        for (int way = 0; way < 4; way++) {
            Framing before = best;
            for (Framing next = step(best, way); !next.equals(best); next = step(best, way)) {
                double nextBps = bps.applyAsDouble(next);
                if (nextBps <= mostBps) {
                    break;
                }
                mostBps = nextBps;
                best = next;
            }
            way += way % 2 == 0 && !best.equals(before) ? 1 : 0; // the other way leads back
        }
        return best;
    }

    /** The ways are: sparser training, denser, longer frames, shorter. At a limit it returns the same framing. */
    private Framing step(Framing from, int way) {
        int usual = LinkTiming.usualBlocks(setting.profile());
        int at = SPACINGS.indexOf(from.spacing()) + (way == 0 ? 1 : way == 1 ? -1 : 0);
        int blocks = way == 2 ? 2 * from.blocks() : way == 3 ? from.blocks() / 2 : from.blocks();
        return at < 0 || at == SPACINGS.size() || blocks < usual / 8 || blocks > 4 * usual
                ? from
                : new Framing(blocks, SPACINGS.get(at));
    }

    private boolean fits(Family family, Framing tried) {
        return family.waveform.example(setting.profile()).symbols(tried.spacing()) > 0;
    }

    private void search(Family family, double startBps) {
        List<Mode> rates = rates(family.waveform.kind());
        int start = 0;
        while (start < rates.size() && ceilingBps(family, rates.get(start)) <= startBps) {
            start++;
        }
        double lastBps = Double.POSITIVE_INFINITY;
        for (int n = start; n < rates.size(); n++) {
            double bps = screen(new Entry(family, rates.get(n), OptionalDouble.empty(), framing));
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
            screen(new Entry(family, rates.get(n), OptionalDouble.empty(), framing));
        }
    }

    /** NR at each twelfth of its rate, from the slowest mode, less those that need more SNR than one at least as fast. */
    private static List<Mode> rates(WaveformKind kind) {
        List<Mode> all = ModeChoices.ANY_MODULATION.stream()
                .flatMap(modulation -> IntStream.rangeClosed(4, 11)
                        .mapToObj(twelfths -> Mode.of(kind, modulation, Code.nr(twelfths / 12.0))))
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
        return TrialRunner.ceilingBps(setting.profile(), mode, family.waveform, framing);
    }

    private Stream<Entry> ranked() {
        return screened.entrySet().stream()
                .sorted(Map.Entry.<Entry, Double>comparingByValue().reversed())
                .map(Map.Entry::getKey);
    }

    private double screen(Entry entry) {
        double bps = settledBps(trials(entry, screeningS()));
        screened.put(entry, bps);
        bestBps = Math.max(bestBps, bps);
        return bps;
    }

    private double screeningS() {
        return setting.feedbackDelayS() + SETTLING_S + Math.max(SETTLING_S, SCREENING_SHARE * contest.seconds());
    }

    private double settledBps(List<Trial> trials) {
        return trials.stream()
                .mapToDouble(trial -> TrialRunner.FILE_SHARE * trial.arrivingBps(setting.feedbackDelayS() + SETTLING_S))
                .average()
                .orElseThrow();
    }

    /** A runner holds several frames, so only the latest clip level's is kept beside the usual one. */
    private TrialRunner runner(OptionalDouble clipDb, WaveformChoice waveform) {
        runners.keySet().removeIf(other -> other.isPresent() && !other.equals(clipDb));
        return runners.computeIfAbsent(
                clipDb,
                key -> new TrialRunner(
                        key.isEmpty()
                                ? setting
                                : setting.withDrive(setting.drive().withClipDb(key.getAsDouble())),
                        waveform,
                        /* metered= */ false));
    }

    private List<Trial> trials(Entry entry, double seconds) {
        TrialRunner runner = runner(entry.clipDb, entry.family.waveform);
        ModeChoices choices = ModeChoices.of(
                        entry.family.waveform, List.of(entry.mode.modulation()), List.of(entry.mode.code()))
                .withRefining(contest.refining());
        return contest.trials(runner, choices, entry.framing, seconds);
    }
}
