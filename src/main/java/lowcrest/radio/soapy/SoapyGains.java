package lowcrest.radio.soapy;

import com.sun.jna.Pointer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import lowcrest.radio.Direction;
import lowcrest.radio.Range;
import lowcrest.radio.hackrf.HackRfDevice;
import org.jspecify.annotations.Nullable;

/** One direction's gain stages in decibels, whatever the module counts in. They are set by name: an overall gain may switch an RF amplifier on. */
final class SoapyGains {
    /** @param scale null if the module's setting is in decibels already */
    private record Stage(String moduleName, Driver.@Nullable Scale scale, Range range) {}

    /** A module may round a gain down by less than this. */
    private static final double ROUNDING_DB = 1;

    private final SoapyApi api;
    private final Pointer handle;
    private final Driver driver;
    private final int way;
    private final Map<String, Stage> stages = new LinkedHashMap<>();

    SoapyGains(SoapyLibrary library, Pointer handle, Driver driver, Direction direction) {
        this.handle = handle;
        this.driver = driver;
        api = library.api;
        way = SoapyDevice.code(direction);
        for (String name : library.strings(count -> api.SoapySDRDevice_listGains(handle, way, 0, count))) {
            SoapyApi.RangeValue stated = api.SoapySDRDevice_getGainElementRange(handle, way, 0, name);
            Range known = driver.does(Driver.Habit.HACKRF_STAGES)
                    ? HackRfDevice.gains(direction).get(name)
                    : null;
            Range range = new Range(
                    stated.minimum,
                    stated.maximum,
                    known == null ? stated.step : known.step() == known.max() ? stated.maximum : known.step());
            Driver.Scale scale = driver.scale(name).orElse(null);
            stages.put(
                    scale == null ? name : scale.name(),
                    new Stage(name, scale, scale == null ? range : scale.toDb(range)));
        }
    }

    /** The ranges of the stages that are {@linkplain Driver#isHeld held}, or of the others. */
    Map<String, Range> ranges(boolean held) {
        Map<String, Range> ranges = new LinkedHashMap<>();
        stages.forEach((name, stage) -> {
            if (driver.isHeld(stage.moduleName) == held) {
                ranges.put(name, stage.range);
            }
        });
        return ranges;
    }

    /** Returns SoapySDR's status. Where the radio lacks so much gain at its frequency, it gets the most that it has. */
    int set(String name, double db) {
        Stage stage = Objects.requireNonNull(stages.get(name));
        int status = write(stage, db);
        if (driver.does(Driver.Habit.IGNORES_EXCESS_GAIN)) {
            for (double tried = db;
                    status == 0
                            && tried - ROUNDING_DB >= stage.range.min()
                            && Math.abs(get(name) - tried) >= ROUNDING_DB;
                    tried -= ROUNDING_DB) {
                status = write(stage, tried - ROUNDING_DB);
            }
        }
        return status;
    }

    double get(String name) {
        Stage stage = Objects.requireNonNull(stages.get(name));
        double setting = api.SoapySDRDevice_getGainElement(handle, way, 0, stage.moduleName);
        return stage.scale == null ? setting : stage.scale.toDb(setting);
    }

    private int write(Stage stage, double db) {
        return api.SoapySDRDevice_setGainElement(
                handle, way, 0, stage.moduleName, stage.scale == null ? db : stage.scale.toSetting(db));
    }
}
