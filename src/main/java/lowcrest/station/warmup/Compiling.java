package lowcrest.station.warmup;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import org.jspecify.annotations.Nullable;

/** The JVM's compiler, whose work a warm-up waits for and a benchmark avoids. */
public final class Compiling {
    private static final @Nullable CompilationMXBean COMPILER = ManagementFactory.getCompilationMXBean();

    private Compiling() {}

    /** The time that it has worked since the JVM started. */
    public static double spentS() {
        return COMPILER == null ? 0 : (double) COMPILER.getTotalCompilationTime() / 1e3;
    }
}
