package lowcrest.dsp;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import lowcrest.FreshJvm;
import lowcrest.fault.BadInput;
import org.junit.jupiter.api.Test;

/** The launcher relies on the kernels' own checks. So with the Vector API's checks on, no input may get as far as those. */
class BoundsTest {
    private static final int TRIES = 1000;
    private static final int[] LENGTHS = {0, 7, 8, 24, 40, 64, 96, 128, 200};

    /** The decoders need long arrays of bytes and shorts, and their loops do not grow with those. */
    private static final int DECODER_SCALE = 48;

    private static final int[] ODD_NUMBERS = {
        Integer.MIN_VALUE, -64, -8, -1, 1 << 29, 1 << 30, Integer.MAX_VALUE - 7, Integer.MAX_VALUE
    };

    @Test
    void noKernelReachesPastItsArrays() throws Exception {
        FreshJvm.check(
                BoundsTest.class,
                "tryEveryKernel",
                "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=2",
                "-XX:TieredStopAtLevel=1");
    }

    static void tryEveryKernel() throws Exception {
        SplittableRandom random = new SplittableRandom(1);
        List<Method> kernels = kernels();
        assertTrue(kernels.size() > 50, kernels.size() + " kernels");
        for (Method kernel : kernels) {
            int passed = 0;
            int refused = 0;
            for (int n = 0; n < TRIES; n++) {
                // Most arguments of a try fit each other, so that each check in turn is the one that matters.
                int roomy = LENGTHS[random.nextInt(5, LENGTHS.length)];
                int scale = random.nextBoolean() ? DECODER_SCALE : 1;
                Object[] values = Stream.of(kernel.getParameterTypes())
                        .map(type -> any(type, roomy, scale, random))
                        .toArray();
                try {
                    kernel.invoke(null, values);
                    passed++;
                } catch (InvocationTargetException e) {
                    boolean ours = Stream.of(e.getCause().getStackTrace())
                            .noneMatch(frame -> frame.getClassName().startsWith("jdk.incubator.vector"));
                    assertTrue(
                            ours && e.getCause() instanceof IndexOutOfBoundsException,
                            () -> kernel + ": " + e.getCause());
                    refused++;
                }
            }
            assertTrue(passed > 0 && refused > 0, kernel + " ran " + passed + " times and refused " + refused);
        }
    }

    private static List<Method> kernels() throws Exception {
        Path sources = Path.of("src/main/java");
        List<Method> kernels = new ArrayList<>();
        try (Stream<Path> files = Files.walk(sources)) {
            for (Path file : files.sorted().toList()) {
                if (file.toString().endsWith(".java")
                        && Files.readString(file).contains("import jdk.incubator.vector")) {
                    String name = sources.relativize(file).toString().replace(File.separatorChar, '.');
                    Stream.of(Class.forName(name.substring(0, name.lastIndexOf('.')))
                                    .getDeclaredMethods())
                            .filter(method ->
                                    !Modifier.isPrivate(method.getModifiers()) && method.getParameterCount() > 0)
                            .sorted(Comparator.comparing(Method::toString))
                            .forEach(kernels::add);
                }
            }
        }
        kernels.forEach(kernel -> kernel.setAccessible(true));
        return kernels;
    }

    private static Object any(Class<?> type, int roomy, int scale, SplittableRandom random) {
        int length = random.nextInt(5) > 0 ? roomy : LENGTHS[random.nextInt(LENGTHS.length)];
        if (type == int.class) {
            return number(roomy, random);
        } else if (type == float.class) {
            return (float) random.nextDouble();
        } else if (type == boolean.class) {
            return random.nextBoolean();
        } else if (type == Samples.class) {
            return new Samples(length);
        } else if (type == int[].class) {
            int[] places = new int[random.nextBoolean() ? length : random.nextInt(20)];
            Arrays.setAll(places, n -> random.nextInt(places.length) == 0 ? number(roomy, random) : n % 8);
            return places;
        } else if (type == float[].class && random.nextInt(8) == 0) {
            return new float[random.nextInt(2, 12) & -2]; // a filter's taps, or a polynomial's weights
        } else if (type.isArray()) {
            return Array.newInstance(type.getComponentType(), type == float[].class ? length : scale * length);
        }
        return ldpcMatrix(type);
    }

    private static Object ldpcMatrix(Class<?> type) {
        try {
            Method of = type.getDeclaredMethod("of", int.class, int.class);
            of.setAccessible(true);
            return of.invoke(null, 6, 1944);
        } catch (ReflectiveOperationException e) {
            throw new BadInput("no way to make a " + type, e);
        }
    }

    private static int number(int roomy, SplittableRandom random) {
        return switch (random.nextInt(10)) {
            case 0 -> ODD_NUMBERS[random.nextInt(ODD_NUMBERS.length)];
            case 1 -> roomy - random.nextInt(40);
            case 2, 3 -> 8 * random.nextInt(10);
            case 4, 5 -> random.nextInt(70);
            case 6, 7 -> random.nextInt(5);
            default -> 0;
        };
    }
}
