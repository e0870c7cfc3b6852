package lowcrest.lab.pa;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import lowcrest.amplifier.Conditions;
import lowcrest.io.JsonFormat;
import lowcrest.io.JsonPart;

/**
 * What the set-up itself does, from a run with the amplifier bypassed.
 *
 * @param levels by rising drive
 */
public record Floor(Conditions conditions, Map<String, Double> receiveGainsDb, List<Level> levels) {
    /** One step of that run. */
    public record Level(double driveDbfs, double outputDbfs, double aclrDb, double evmDb) {}

    private static final JsonFormat FORMAT =
            new JsonFormat("lowcrest-floor", 1, "a floor from 'lowcrest pa measure `bypassed`'");
    private static final int MAX_LEVELS = 100;
    private static final double LARGEST_DB = 1000;

    public static Floor of(Conditions conditions, Map<String, Double> receiveGainsDb, List<Reading> steps) {
        Function<Reading, Level> level =
                step -> new Level(step.driveDbfs(), step.outputDbfs(), step.aclrDb(), step.evmDb());
        return new Floor(conditions, receiveGainsDb, steps.stream().map(level).toList());
    }

    public static Floor read(String name, String json) {
        JsonPart root = FORMAT.parse(name, json);
        return new Floor(
                Conditions.read(root),
                root.gains("rx_gains_db"),
                root.list("levels", MAX_LEVELS).stream()
                        .map(level -> new Level(
                                level.number("drive_dbfs", -LARGEST_DB, 0),
                                level.number("output_dbfs", -LARGEST_DB, LARGEST_DB),
                                level.number("aclr_db", -LARGEST_DB, LARGEST_DB),
                                level.number("evm_db", -LARGEST_DB, LARGEST_DB)))
                        .sorted(Comparator.comparingDouble(Level::driveDbfs))
                        .toList());
    }

    public String toJson() {
        ObjectNode root = conditions.writeTo(FORMAT.start());
        new TreeMap<>(receiveGainsDb).forEach(root.putObject("rx_gains_db")::put);
        ArrayNode list = root.putArray("levels");
        levels.forEach(level -> list.addObject()
                .put("drive_dbfs", level.driveDbfs)
                .put("output_dbfs", level.outputDbfs)
                .put("aclr_db", level.aclrDb)
                .put("evm_db", level.evmDb));
        return root.toPrettyString() + "\n";
    }

    /** A figure at this drive, between the steps; NaN more than a little outside them. */
    public double at(double driveDbfs, ToDoubleFunction<Level> figure) {
        Level below = levels.get(0);
        for (Level above : levels) {
            if (driveDbfs <= above.driveDbfs && driveDbfs > below.driveDbfs) {
                double share = (driveDbfs - below.driveDbfs) / (above.driveDbfs - below.driveDbfs);
                return (1 - share) * figure.applyAsDouble(below) + share * figure.applyAsDouble(above);
            }
            below = driveDbfs > above.driveDbfs ? above : below;
        }
        return Math.abs(driveDbfs - below.driveDbfs) < 0.5 ? figure.applyAsDouble(below) : Double.NaN;
    }

    /** From the drive to the receiver, with no amplifier. */
    public double gainDb() {
        return levels.stream()
                .mapToDouble(level -> level.outputDbfs - level.driveDbfs)
                .average()
                .orElseThrow();
    }
}
