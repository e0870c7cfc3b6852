package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lowcrest.Fixtures;
import lowcrest.cli.job.Outputs;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever replaces a file keeps who may use it. */
@Tag("on-17")
@EnabledOnOs(OS.LINUX)
class ReplacingTest {
    private static final String SWEEP = "papr --blocks 100 --threads 1 --json ";
    private static final int STRANGER = 54_321;

    @TempDir
    Path folder;

    private boolean isRoot;

    @BeforeEach
    void findUser() throws IOException {
        isRoot = Files.getAttribute(folder, "unix:uid").equals(0);
    }

    /** As root, the file is also somebody else's. */
    private Path restrict(Path file, String mode) throws IOException {
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(mode));
        if (isRoot) {
            Files.setAttribute(file, "unix:uid", STRANGER);
            Files.setAttribute(file, "unix:gid", STRANGER + 1);
        }
        return file;
    }

    private Path old(String name, String mode) throws IOException {
        return restrict(Files.writeString(folder.resolve(name), "old"), mode);
    }

    private static Map<String, Object> access(Path file) throws IOException {
        return Files.readAttributes(file, "unix:permissions,uid,gid");
    }

    private static String mode(Path file) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
    }

    private void assertRewritesAndKeepsAccess(Path file, String command, Object... values) throws IOException {
        Map<String, Object> access = access(file);
        Object inode = Files.getAttribute(file, "unix:ino");
        Files.createLink(folder.resolve("pinned"), file);
        Run.of(command, values).done();
        assertNotEquals(inode, Files.getAttribute(file, "unix:ino"));
        assertEquals(access, access(file));
    }

    @ParameterizedTest
    @CsvSource({
        SWEEP + "--csv {}, out.csv, rw-------",
        SWEEP + "--report {}, out.html, r--r-----",
        SWEEP + "--csv {}, shared.csv, rw-rw-rw-",
        "link captures/message.txt --waveform ofdm --json -o {}, out, r-x------",
        "send captures/message.txt --waveform ofdm --json --radio {}, out.cs16, rw-r-----"
    })
    void forceKeepsModeOwnerAndGroup(String command, String name, String mode) throws IOException {
        Path file = old(name, mode);
        assertRewritesAndKeepsAccess(file, command + " --force", file);
    }

    @Test
    void soDoesAnnotating() throws IOException {
        Path recording = folder.resolve("sent");
        Run.of("send captures/message.txt --waveform ofdm --json --radio {}", recording)
                .done();
        assertRewritesAndKeepsAccess(
                restrict(folder.resolve("sent.sigmf-meta"), "rw-r-----"),
                "receive --radio {} -o {} --annotate --json",
                recording,
                folder.resolve("out"));
    }

    @Test
    void annotatingRefusesTextThatItWouldSpoil() throws IOException {
        Path recording = folder.resolve("sent");
        Run.of("send captures/message.txt --json --radio {}", recording).done();
        Path meta = folder.resolve("sent.sigmf-meta");
        String text = Files.readString(meta).replace("The samples", "M\u00fcller's samples");
        Files.writeString(meta, text, StandardCharsets.ISO_8859_1);
        Run.of("receive --radio {} -o {} --annotate", recording, folder.resolve("out"))
                .assertFails(2, "not UTF-8");
        assertEquals(text, Files.readString(meta, StandardCharsets.ISO_8859_1));
    }

    @Test
    void soDoesACheckpointThatIsALink() throws IOException {
        String command = "ber --ebn0 3 --max-bits 2000 --threads 1 --json --shard 1/2 --checkpoint {}";
        Path shards = folder.resolve("shards");
        Run.of(command, shards).done();
        Path link = shards.resolve(shards.toFile().list()[0]);
        Path file = restrict(Files.move(link, folder.resolve("elsewhere")), "rw-------");
        Files.createSymbolicLink(link, file);
        assertRewritesAndKeepsAccess(file, command + " --shard-margin 4", shards);
        assertTrue(Files.isSymbolicLink(link));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSymbolicLinkIsWrittenThrough(boolean exists) throws IOException {
        Path file = Files.createDirectory(folder.resolve("private")).resolve("out.csv");
        Path link = Files.createSymbolicLink(folder.resolve("link.csv"), Path.of("private/out.csv"));
        if (exists) {
            old("private/out.csv", "rw-------");
        }
        Run.of(SWEEP + "--csv {}", link).assertFails(2, "--force");
        Run.of(SWEEP + "--csv {} --force", link).done();
        assertTrue(Files.isSymbolicLink(link) && Files.size(file) > 100);
        assertTrue(!exists || mode(file).equals("rw-------"), mode(file));
    }

    @Test
    void aFileIsPrivateWhileItIsWrittenAndFollowsAChangeMeanwhile() throws IOException {
        Path file = old("out", "rw-r-----");
        try (Outputs outputs = new Outputs(true)) {
            Outputs.Staged staged = outputs.stage(file);
            staged.channel.write(ByteBuffer.allocate(10));
            try (Stream<Path> files = Files.list(folder)) {
                assertEquals(
                        access(file),
                        access(files.filter(other -> !other.equals(file))
                                .findFirst()
                                .orElseThrow()));
            }
            restrict(file, "r--------");
            staged.keep();
        }
        assertEquals(List.of(10L, "r--------"), List.of(Files.size(file), mode(file)));
    }

    @Test
    void soIsAPartialFile() throws IOException {
        Path sent = folder.resolve("sent.cs16");
        Path input = Files.write(folder.resolve("in"), Fixtures.bytes(6000, 1));
        Run.of("send {} --radio {} --waveform ofdm --frame-bytes 1037 --json", input, sent)
                .done();
        byte[] samples = Files.readAllBytes(sent);
        Files.write(sent, Arrays.copyOf(samples, samples.length / 8 * 4));
        Path file = old("out", "rw-------");
        Run.of("receive --radio {} -o {} --force", sent, file).assertFails(1, "kept in");
        assertEquals(access(file), access(folder.resolve("out.lowcrest.part")));
        assertEquals(access(file), access(folder.resolve("out.lowcrest.state")));
    }

    /** Root without the right to give files away stands for an ordinary user. */
    @Test
    void aGroupThatCannotBeKeptHandsNoRightsToAnother() throws Exception {
        assumeTrue(isRoot && Files.isExecutable(Path.of("/usr/bin/setpriv")), "needs root and setpriv");
        Path file = old("out.csv", "rw-r-----");
        List<String> line = new ArrayList<>(Run.words("setpriv --bounding-set -chown --inh-caps -chown"));
        line.addAll(Run.java(EmulatedAir.SCALAR_JVM, SWEEP + "--csv {} --force", file));
        Run.process(folder, line).done();
        assertEquals(List.of(0, "rw-------"), List.of(Files.getAttribute(file, "unix:gid"), mode(file)));
    }

    /** The list lets one more user read, which shows in the mode as the group's right. */
    @ParameterizedTest
    @CsvSource({"out.csv, access", "., default"})
    void anAccessControlListIsKeptAndNoneIsGained(String holder, String kind) throws Exception {
        Path file = old("out.csv", "rw-r-----");
        String list = "0200000001000600ffffffff0200040039300000" + "04000000ffffffff10000400ffffffff20000000ffffffff";
        assumeTrue(
                python("os.setxattr('" + holder + "', 'system.posix_acl_" + kind + "', bytes.fromhex('" + list + "'))")
                                .exit()
                        == 0,
                "needs a disk with access control lists");
        String show =
                "print([os.getxattr('out.csv', name).hex() for name in os.listxattr('out.csv') if 'acl' in name])";
        assertRewritesAndKeepsAccess(file, SWEEP + "--csv {} --force", file);
        assertEquals(
                kind.equals("access") ? "['" + list + "']" : "[]",
                python(show).out().strip());
    }

    private Run python(String statement) throws Exception {
        Fixtures.require(Files.isExecutable(Path.of("/usr/bin/python3")), "Python");
        return Run.process(folder, List.of("/usr/bin/python3", "-c", "import os; " + statement));
    }
}
