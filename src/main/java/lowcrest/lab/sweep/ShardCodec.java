package lowcrest.lab.sweep;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.exc.ValueInstantiationException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lowcrest.fault.BadInput;
import lowcrest.io.AtomicFile;
import lowcrest.io.JsonFormat;
import org.apache.commons.codec.digest.DigestUtils;

/** A {@link ShardFile} as one line of JSON: the format's name and version, the SHA-256 of the contents' text, and the contents. */
public final class ShardCodec {
    private static final JsonFormat FORMAT = new JsonFormat("lowcrest-shard", 1, "a shard's file");
    static final String MISFIT = "the shards' contents do not fit their sweep; delete them and run them again";

    private static final int MAX_MIB = 16;
    private static final int MAX_TOKENS = 3_000_000;
    private static final int HEAD_BYTES = 256;
    private static final Pattern HEAD = Pattern.compile(
            "\\{\"format\":\"lowcrest-shard\",\"version\":(\\d{1,9}),(?:\"sha256\":\"([0-9a-f]{64})\",\"contents\":)?");

    static final ObjectMapper JSON = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(16)
                            .maxNumberLength(40)
                            .maxStringLength(1 << 16)
                            .maxTokenCount(MAX_TOKENS)
                            .build())
                    .build())
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .defaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
            .enable(
                    DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
                    DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .build();

    private ShardCodec() {}

    public static ShardFile read(Path file) throws IOException {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new BadInput(file + " is not an ordinary file");
        } else if (Files.size(file) > MAX_MIB << 20) {
            throw new BadInput(file + " is over " + MAX_MIB + " MiB, the limit for a shard");
        }
        try (InputStream in = Files.newInputStream(file)) {
            return decode(file.toString(), in.readNBytes(MAX_MIB << 20));
        }
    }

    public static void write(ShardFile shard, Path file) throws IOException {
        AtomicFile.write(file, encode(shard));
    }

    static byte[] encode(ShardFile shard) throws IOException {
        byte[] contents = JSON.writeValueAsBytes(shard);
        long tokens = shard.points().stream()
                .flatMap(point -> point.rounds().stream())
                .mapToLong(line -> line.length + 2L)
                .sum();
        if (contents.length > (MAX_MIB << 20) - HEAD_BYTES || tokens > MAX_TOKENS * 2L / 3) {
            throw new BadInput("this sweep outgrows a shard's file; give it fewer curves and points, or more shards");
        }
        return sealed(contents);
    }

    static byte[] sealed(byte[] contents) {
        ObjectNode root = FORMAT.start()
                .put("sha256", DigestUtils.sha256Hex(contents))
                .putRawValue("contents", new RawValue(new String(contents, StandardCharsets.UTF_8)));
        return (root + "\n").getBytes(StandardCharsets.UTF_8);
    }

    static ShardFile decode(String name, byte[] bytes) {
        Matcher head =
                HEAD.matcher(new String(bytes, 0, Math.min(bytes.length, HEAD_BYTES), StandardCharsets.ISO_8859_1));
        if (!head.lookingAt()) {
            throw new BadInput(name + " is not a shard's file, or is damaged; name the files that `shard`"
                    + " wrote, or delete it and run that shard again");
        }
        FORMAT.require(name, FORMAT.start().put("version", head.group(1)));
        int last = bytes.length - 1;
        while (last > head.end() && Character.isWhitespace(bytes[last])) {
            last--;
        }
        byte[] contents = Arrays.copyOfRange(bytes, head.end(), Math.max(head.end(), last));
        if (!DigestUtils.sha256Hex(contents).equals(head.group(2))) {
            throw damaged(name, "its checksum does not match");
        }
        try {
            ShardFile shard = JSON.readValue(contents, ShardFile.class);
            if (shard == null) {
                throw damaged(name, "it holds nothing");
            }
            return shard;
        } catch (ValueInstantiationException e) {
            throw damaged(
                    name,
                    String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage()));
        } catch (IOException e) {
            throw damaged(name, "its contents are not a shard's");
        }
    }

    private static BadInput damaged(String name, String how) {
        return new BadInput(name + " is damaged (" + how + "); copy it again, or delete it and run that shard again");
    }
}
