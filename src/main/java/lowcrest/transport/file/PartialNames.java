package lowcrest.transport.file;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * The names of an output's partial files. Number 0 is NAME.lowcrest.part with NAME.lowcrest.state, and number N is
 * NAME.lowcrest.N.part with NAME.lowcrest.N.state.
 */
record PartialNames(Path target) {
    /** With ".lowcrest.state", a name of this many bytes is still within the usual limit of 255. */
    private static final int LONGEST_NAME_BYTES = 240;

    /** That limit for a name that also gets a number, of up to nine digits. */
    private static final int LONGEST_NUMBERED_BYTES = 230;

    private static final int SHORTENED_CHARACTERS = 40;

    Path data(int number) {
        return target.resolveSibling(prefix(number) + "part");
    }

    Path state(int number) {
        return target.resolveSibling(prefix(number) + "state");
    }

    /** Returns 0, and the numbers of the other states that exist. */
    List<Integer> numbers() throws IOException {
        Pattern state = Pattern.compile(Pattern.quote(stem(LONGEST_NUMBERED_BYTES)) + "([1-9][0-9]{0,8})\\.state");
        try (Stream<Path> files = Files.list(target.resolveSibling("."))) {
            Stream<Integer> numbered = files.map(
                            file -> state.matcher(file.getFileName().toString()))
                    .filter(Matcher::matches)
                    .map(name -> Integer.valueOf(name.group(1)));
            return Stream.concat(Stream.of(0), numbered).sorted().toList();
        } catch (AccessDeniedException writeOnlyFolder) {
            return List.of(0);
        }
    }

    private String prefix(int number) {
        return number == 0 ? stem(LONGEST_NAME_BYTES) : stem(LONGEST_NUMBERED_BYTES) + number + ".";
    }

    private String stem(int longestBytes) {
        String name = target.getFileName().toString();
        byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
        if (bytes.length > longestBytes) {
            name = name.substring(0, name.offsetByCodePoints(0, SHORTENED_CHARACTERS)) + "-"
                    + HexFormat.of().formatHex(DigestUtils.sha256(bytes), 0, 8);
        }
        return name + ".lowcrest.";
    }
}
