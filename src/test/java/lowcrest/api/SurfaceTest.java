package lowcrest.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lowcrest.Goldens;
import org.junit.jupiter.api.Test;

class SurfaceTest {
    private static final Pattern FOREIGN =
            Pattern.compile("(?<![\\w.])(?!java\\.|lowcrest\\.(api|spi)\\.)[a-z]\\w*\\.\\w");

    @Test
    void theApiIsExactlyItsGoldenList() throws Exception {
        assertEquals(
                List.of(), Goldens.assertKept("api.txt", signatures()), "new API is kept for good: add it to api.txt");
    }

    @Test
    void noSignatureNamesAnInternalTypeOrAnotherLibrary() throws Exception {
        for (String signature : signatures()) {
            assertFalse(FOREIGN.matcher(signature).find(), signature);
        }
    }

    private static List<String> signatures() throws IOException, ReflectiveOperationException {
        List<String> lines = new ArrayList<>();
        for (String name : List.of("api", "spi")) {
            try (Stream<Path> files = Files.list(Path.of("src/main/java/lowcrest", name))) {
                for (Path file : files.filter(path -> !path.endsWith("package-info.java"))
                        .toList()) {
                    add(
                            Class.forName("lowcrest." + name + "."
                                    + file.getFileName().toString().replace(".java", "")),
                            lines);
                }
            }
        }
        return lines;
    }

    private static void add(Class<?> type, List<String> lines) throws IllegalAccessException {
        if (!isVisible(type.getModifiers())) {
            return;
        }
        lines.add(type.toGenericString());
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .filter(parent -> !parent.equals(Object.class))
                .map(Type::getTypeName)
                .forEach(parent -> lines.add(type.getName() + " is a " + parent));
        Stream.<Executable>concat(Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
                .filter(member -> isVisible(member.getModifiers()))
                .forEach(member -> lines.add(member.toGenericString()));
        for (Field field : type.getFields()) {
            lines.add(
                    field.toGenericString() + (Modifier.isStatic(field.getModifiers()) ? " = " + field.get(null) : ""));
        }
        for (Class<?> nested : type.getDeclaredClasses()) {
            add(nested, lines);
        }
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }
}
