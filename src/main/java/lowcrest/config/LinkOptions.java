package lowcrest.config;

import static lowcrest.config.Setting.Trait.OPERAND;
import static lowcrest.config.Setting.Trait.REQUIRED;

import java.nio.file.Path;

/** The settings of what a link carries: a file, or a tunnel's datagrams. */
public final class LinkOptions {
    public static final Setting<Path> SENT_FILE = Setting.path(
                    "FILE", "FILE", "The file to send; - for standard input.")
            .with(OPERAND, REQUIRED);
    public static final Setting<Path> RECEIVED_FILE = RunOptions.OUTPUT
            .label("OUT")
            .with(REQUIRED)
            .help("Where the received file goes, once its SHA-256 is checked; - streams to standard output.");
    public static final Setting<Integer> LINK_ID = Setting.count(
            "link-id",
            "0 to 65535; a receiver keeps to the first that it hears, or to its own `link-id` (default: from the file's contents).");
    public static final Setting<Integer> REPEAT = Setting.count(
                    "repeat", "Play it N times in all, with no gap (default: {}).")
            .usual(1);
    public static final Setting<Path> FRAME_LOG =
            RunOptions.CSV.help("Write a row for each frame sent: time, mode, tree, back-off, ACLR, EVM, and why.");
    public static final Setting<Path> RECORD =
            Setting.path("record", "REC", "Keep what the receiver heard. " + RecordingOptions.OUTPUT_HELP);
    public static final Setting<Boolean> ANNOTATE = Setting.flag(
            "annotate",
            "Add each frame's mode, SNR and CRC to the recording's SigMF metadata, for inspectrum. A raw file gets metadata beside it.");
    public static final Setting<Path> SAVE_CHANNEL = Setting.path(
            "save-channel", "FILE.json", "Keep the channel's taps as they changed, for `channel` to replay.");

    public static final Setting<Double> RECEIVE_FREQUENCY = Setting.hertz(
            "receive-frequency",
            "The far node's `frequency`, if it differs: full-duplex radios then need not take turns.");
    public static final Setting<String> LISTEN =
            Setting.text("listen", "[HOST:]PORT", "UDP datagrams sent here go to the far end. With no host, loopback.");
    public static final Setting<String> DELIVER = Setting.text(
            "deliver",
            "[HOST:]PORT",
            "Where the far end's UDP datagrams go (default: each reply to the client of `listen` that asked).");
    public static final Setting<String> TUN =
            Setting.text("tun", "NAME", "Carry the IP packets of this Linux interface, which is made if need be.");
    public static final Setting<String> ADDRESS =
            Setting.text("address", "IP/BITS", "The interface's own IPv4 address, as in 10.9.0.1/24.");
    public static final Setting<Integer> MTU =
            Setting.of("mtu", "BYTES", Quantities::count, "The interface's longest packet (default: 1500).");
    public static final Setting<Integer> QUEUE = Setting.of(
            "queue",
            "BYTES",
            Quantities::count,
            "What may wait for the air; more is dropped and counted (default: 4M for UDP, and two turns' worth for `tun`).");
    public static final Setting<Boolean> OPEN = Setting.flag(
            "open",
            "Run with no `key-file` although there is an interface, or a port beyond loopback: anyone in range can then send into it.");
    public static final SettingGroup PORTS = SettingGroup.of(LISTEN, DELIVER, TUN, ADDRESS, MTU, QUEUE, OPEN);

    private LinkOptions() {}
}
