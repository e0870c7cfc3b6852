package lowcrest.radio;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lowcrest.fault.BadInput;

/** Shares a gain among a device's stages. The RF amplifier is never one of them: it is on only when named. */
public final class Gains {
    public static final String AMPLIFIER = "AMP";

    /** The makers' suggested start for a HackRF's 102 dB, LNA 16 and VGA 20. */
    private static final double WIDE_RANGE_START_DB = 36;

    private final Map<String, Range> all;
    private final Map<String, Range> stages;

    public Gains(Map<String, Range> ranges) {
        this(ranges, Map.of());
    }

    /** @param held stages that take no share, and are set only when named */
    public Gains(Map<String, Range> ranges, Map<String, Range> held) {
        all = new LinkedHashMap<>(ranges);
        all.putAll(held);
        stages = new LinkedHashMap<>(ranges);
        stages.remove(AMPLIFIER);
    }

    public Range total() {
        return new Range(
                stages.values().stream().mapToDouble(Range::min).sum(),
                stages.values().stream().mapToDouble(Range::max).sum(),
                0);
    }

    public double middleDb() {
        Range total = total();
        return total.min() + Math.min(WIDE_RANGE_START_DB, (total.max() - total.min()) / 2);
    }

    /** Each stage takes the same share of its range, and later ones make up what a coarse step leaves. */
    public Map<String, Double> share(double totalDb) {
        Map<String, Double> gains = new LinkedHashMap<>();
        double left = total().clamp(totalDb) - total().min();
        double span = total().max() - total().min();
        for (Map.Entry<String, Range> stage : stages.entrySet()) {
            Range range = stage.getValue();
            double own = range.max() - range.min();
            double db = range.floor(range.min() + (own < span ? left * own / span + range.step() / 2 : left));
            gains.put(stage.getKey(), db);
            left -= db - range.min();
            span -= own;
        }
        return gains;
    }

    /** Every stage's setting, or a refusal that says what the device has. */
    public Map<String, Double> resolve(String what, GainSetting setting, double fallbackDb, boolean amplifier) {
        double totalDb = setting.totalDb().orElse(fallbackDb);
        if (!total().contains(totalDb)) {
            throw outOfRange(what, totalDb, total());
        }
        Map<String, Double> gains = share(totalDb);
        Range amplifierRange = all.get(AMPLIFIER);
        if (amplifierRange != null) {
            gains.put(AMPLIFIER, amplifier ? amplifierRange.max() : amplifierRange.min());
        } else if (amplifier) {
            throw new BadInput(what + " has no RF amplifier to switch; leave out `amp`");
        }
        setting.stagesDb().forEach((typed, db) -> {
            Map.Entry<String, Range> stage = all.entrySet().stream()
                    .filter(entry -> entry.getKey().equalsIgnoreCase(typed))
                    .findFirst()
                    .orElseThrow(() -> new BadInput(
                            what + " has no stage '" + typed + "'; it has " + String.join(", ", all.keySet())));
            if (!stage.getValue().contains(db)) {
                throw outOfRange(what + " " + stage.getKey(), db, stage.getValue());
            }
            gains.put(stage.getKey(), stage.getValue().floor(db));
        });
        return gains;
    }

    private static BadInput outOfRange(String what, double db, Range range) {
        return new BadInput(what + " cannot be " + Range.number(db) + " dB; choose from "
                + Range.describe(List.of(range), 1) + " dB");
    }
}
