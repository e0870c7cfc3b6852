package lowcrest.lab.sweep;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lowcrest.fuzz.FuzzTarget;

/** A shard's file, perhaps with its checksum put right. It is then joined and written again; its sweep is not run. */
public final class ShardTarget implements FuzzTarget {
    private final Path file;

    public ShardTarget(Path scratch) {
        file = scratch.resolve("shard-1-of-1.json");
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        byte[] golden = FuzzTarget.golden("shard-v1.json");
        String contents = ShardCodec.JSON
                .readTree(golden)
                .path("contents")
                .toString()
                .replace("\"number\":2,\"count\":3", "\"number\":1,\"count\":1");
        return List.of(
                FuzzTarget.input(0, ShardCodec.sealed(contents.getBytes(StandardCharsets.UTF_8))),
                FuzzTarget.input(1, contents),
                FuzzTarget.input(1, contents.replace("\"steps\":{}", "\"steps\":{\"0\":[{\"x\":1.5}]}")));
    }

    @Override
    public String words() {
        return "null true false {} [] [0], \"\" \"NaN\" -1 1e999 10000 2147483648 9223372036854775807 \"0\":[{}], \"rounds\": \"batches\":";
    }

    @Override
    public boolean read(byte[] input) throws IOException {
        byte[] contents = FuzzTarget.contents(input);
        Files.write(file, FuzzTarget.choice(input, 2) == 0 ? contents : ShardCodec.sealed(contents));
        ShardFile shard = ShardCodec.read(file);
        ShardCodec.decode("again", ShardCodec.encode(shard));
        ShardSet set = ShardSet.read(List.of(file));
        set.ledger().stored(shard, true, 0, set.platforms());
        return !set.sweep().name().isEmpty();
    }
}
