package lowcrest.radio.soapy;

import com.sun.jna.Pointer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import lowcrest.fault.Log;
import org.slf4j.Logger;

/** Takes what SoapySDR's modules would print, and keeps the last few errors: many a failure is told nowhere else. */
final class ModuleLog implements SoapyApi.LogHandler {
    private static final Logger LOG = Log.of(ModuleLog.class);

    /** SoapySDRLogLevel from 1. The next, 9, is for the single letters that modules print while they stream. */
    private static final List<String> LEVELS =
            List.of("fatal", "critical", "error", "warning", "notice", "info", "debug", "trace");

    private static final int ERROR = 3;
    private static final int KEPT = 3;

    private final Deque<String> errors = new ArrayDeque<>();
    private long count;

    @Override
    public void invoke(int level, Pointer message) {
        if (level >= 1 && level <= LEVELS.size() && (level <= ERROR || LOG.isDebugEnabled())) {
            String text = message.getString(0).strip().replaceAll("\\s+", " ");
            LOG.debug("SoapySDR {}: {}", LEVELS.get(level - 1), text);
            if (level <= ERROR) {
                keep(text);
            }
        }
    }

    /** The present place in the log. */
    synchronized long mark() {
        return count;
    }

    /** The last few errors after a mark, on one line; empty if there were none. */
    synchronized String errorsSince(long mark) {
        return errors.stream()
                .skip(Math.max(0, errors.size() - (count - mark)))
                .distinct()
                .collect(Collectors.joining("; "));
    }

    private synchronized void keep(String error) {
        if (errors.size() == KEPT) {
            errors.removeFirst();
        }
        errors.addLast(error);
        count++;
    }
}
