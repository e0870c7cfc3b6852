package lowcrest.transport.file;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Seeds;
import lowcrest.frame.FrameHeader;
import lowcrest.link.FeedbackSink;
import lowcrest.link.LinkReceiver;
import lowcrest.link.LinkSender;
import lowcrest.link.LinkSettings;
import lowcrest.link.Step;
import lowcrest.link.Wire;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.modem.BitPath;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;

/**
 * One seeded run of real senders and receivers on {@link FaultyAir}, with restarts and perhaps a second link. Once the faults are
 * over, a node is started again only where a user would have to: it had stopped, or its receiver had taken the other link's file.
 */
final class FaultSchedule {
    private static final Profile PROFILE = FaultyAir.PROFILE;
    private static final int HEADER_BYTES = new FrameHeader().packed().length;
    private static final int LINK_ID = 7;
    private static final double LIMIT_S = 120;
    private static final ModeChoices CHOICES = ModeChoices.of(
            WaveformKind.OFDM.with(WaveformSettings.DEFAULTS),
            List.of(Modulation.BPSK, Modulation.QAM16),
            List.of(Code.LDPC_1_2));

    /** What costs too much to make for every schedule. */
    static final class Bench {
        final BitPath path = new BitPath(PROFILE);
        final OutgoingFrame out = new OutgoingFrame(PROFILE);
        final ReceivedFrame in = new ReceivedFrame(PROFILE);
        /** How often each kind of event happened. */
        final Map<String, Integer> tally = new TreeMap<>();

        Bench() {
            Arrays.fill(in.channel.gain, 100);
            Arrays.fill(in.channel.noise, 1);
        }
    }

    private enum Neighbour {
        NONE,
        OTHER_ID,
        SAME_ID,
        SAME_ID_AND_FILE
    }

    private final Bench bench;
    private final SplittableRandom random;
    private final FaultyAir air;
    private final Neighbour neighbour;
    private final boolean oneWay;
    private final List<Sender> senders = new ArrayList<>();
    private final List<Receiver> receivers = new ArrayList<>();
    private final Map<Integer, byte[]> filesByName = new HashMap<>();
    private final Set<Integer> storedNames = new HashSet<>();
    private boolean diskWasFull;
    private boolean settled;

    FaultSchedule(Bench bench, long seed) {
        this.bench = bench;
        random = Seeds.random(seed, "faults");
        air = new FaultyAir(random);
        neighbour = random.nextBoolean() ? Neighbour.NONE : Neighbour.values()[random.nextInt(1, 4)];
        oneWay = random.nextInt(6) == 0;
        byte[] file = new byte[random.nextInt(10) == 0 ? random.nextInt(3) : random.nextInt(40_000)];
        random.nextBytes(file);
        addLink(file, LINK_ID);
        if (neighbour != Neighbour.NONE) {
            byte[] other = file.clone();
            for (int n = 0; neighbour != Neighbour.SAME_ID_AND_FILE && n < other.length; n += 500) {
                other[n]++;
            }
            addLink(other, neighbour == Neighbour.OTHER_ID ? LINK_ID + 1 : LINK_ID);
        }
    }

    /** Fails at the first broken promise. */
    void run() {
        count("neighbour " + neighbour);
        Sender sender = senders.get(0);
        Receiver receiver = receivers.get(0);
        air.after(air.calmS + FaultyAir.MOST_DELAY_S + 1, this::settle);
        air.after(air.calmS, () -> {
            senders.stream().skip(1).forEach(other -> other.link = null);
            receivers.stream().skip(1).forEach(Receiver::stop);
        });
        while (!settled || (oneWay ? !storedNames.contains(sender.datagrams.name()) : sender.last != Step.FINISHED)) {
            assertTrue(
                    air.step() && air.nowS() < LIMIT_S,
                    "it never completed; the sender's last step was " + sender.last);
        }
        receiver.stop();
    }

    private void addLink(byte[] file, int linkId) {
        Sender sender = new Sender(file, linkId);
        Receiver receiver = new Receiver(random.nextBoolean() ? OptionalInt.of(linkId) : OptionalInt.empty());
        senders.add(sender);
        receivers.add(receiver);
        air.after(random.nextDouble(0.5), sender::start);
        air.after(random.nextDouble(0.5), receiver::start);
        for (int n = random.nextInt(senders.size() == 1 ? 4 : 2); n > 0; n--) {
            double atS = random.nextDouble(0.5, Math.min(3, air.calmS));
            boolean ofSender = random.nextInt(3) == 0;
            air.after(atS, ofSender ? () -> sender.link = null : receiver::suffer);
            air.after(random.nextDouble(atS, air.calmS), ofSender ? sender::start : receiver::start);
        }
    }

    private void settle() {
        Sender sender = senders.get(0);
        Receiver receiver = receivers.get(0);
        receiver.heal();
        if (oneWay || (sender.link == null && sender.last != Step.FINISHED)) {
            sender.start();
        }
        boolean tookAnother = receiver.took
                && (receiver.linkId != LINK_ID || !receiver.store.latest().isNamed(sender.datagrams.name()));
        if (receiver.link == null || tookAnother || receiver.file.status() == FileReceiver.Status.UNSTORABLE) {
            receiver.start();
        }
        settled = true;
    }

    private void count(String event) {
        bench.tally.merge(event, 1, Integer::sum);
    }

    private final class Sender {
        final ArrayDeque<byte[]> reports = new ArrayDeque<>();
        FileSender datagrams;
        LinkSender link;
        Step last;
        private final byte[] file;
        private final int linkId;
        private final boolean isStream = !oneWay && random.nextInt(12) == 0;
        private final double paceS = random.nextDouble(0.01, 0.15);

        Sender(byte[] file, int linkId) {
            this.file = file;
            this.linkId = linkId;
        }

        /** Each run may cut the file differently, and hears the reports that were meant for the last. */
        void start() {
            int frameBytes = random.nextBoolean() ? 0 : random.nextInt(400, 3000);
            ReadableByteChannel input =
                    isStream ? Channels.newChannel(new ByteArrayInputStream(file)) : new MemoryFile(file);
            datagrams = assertDoesNotThrow(() -> new FileSender(input, frameBytes, oneWay ? 2 : 1, random.nextLong()));
            filesByName.put(datagrams.name(), file);
            LinkSettings settings = new LinkSettings(PROFILE, linkId, CHOICES, frameBytes, 16, 30);
            LinkSender run =
                    new LinkSender(settings, Wire.DRIVES, datagrams, oneWay ? null : this::poll, random.nextLong());
            run.awaitAnswer();
            link = run;
            last = Step.WAIT;
            count("sender starts");
            step(run, air.now);
        }

        private void step(LinkSender run, long origin) {
            if (!run.equals(link)) {
                return;
            }
            last = run.next(air.now - origin, bench.out);
            if (last == Step.SEND || last == Step.WAIT) {
                double busyS = last == Step.SEND ? send() : 0;
                air.after(busyS + paceS, () -> step(run, origin));
                return;
            }
            link = null;
            assertTrue(last != Step.REFUSED || diskWasFull, "refused for no reason");
            assertTrue(
                    last != Step.FINISHED || oneWay || storedNames.contains(datagrams.name()),
                    "acknowledged, but no receiver has stored it");
            assertNotEquals(Step.TIMED_OUT, last, "no fault lasts as long as the timeout");
        }

        private double send() {
            byte[] payload = bench.path.payload(bench.out);
            byte[] frame = ByteBuffer.allocate(HEADER_BYTES + payload.length)
                    .put(bench.out.header.packed())
                    .put(payload)
                    .array();
            LinkSender run = link;
            receivers.forEach(receiver ->
                    air.carryFrame(frame, (bytes, damaged) -> receiver.hear(bytes, damaged, run.equals(link))));
            return (double) bench.out.sampleCount() / PROFILE.sampleRateHz();
        }

        private int poll(long nowSamples, byte[] message) {
            byte[] report = reports.isEmpty() ? new byte[0] : reports.remove();
            System.arraycopy(report, 0, message, 0, report.length);
            return report.length;
        }
    }

    private final class Receiver {
        MemoryStore store = new MemoryStore(this::keep);
        FileReceiver file;
        LinkReceiver link;
        boolean took;
        int linkId;
        private final OptionalInt onlyLink;
        private long resentBytes;

        Receiver(OptionalInt onlyLink) {
            this.onlyLink = onlyLink;
        }

        void start() {
            stop();
            heal();
            assertDoesNotThrow(store::reopen);
            file = new FileReceiver(store);
            link = new LinkReceiver(
                    PROFILE, file, oneWay ? FeedbackSink.NONE : this::report, onlyLink, null, random.nextLong());
            took = false;
            resentBytes = 0;
            count(store.latest().ranges.total() > 0 ? "receiver starts with a part" : "receiver starts");
        }

        void heal() {
            store.heal();
        }

        /** It stops between frames, is killed in a write, finds its disk full, or loses the end of a file in a power cut. */
        void suffer() {
            boolean inState = random.nextBoolean();
            MemoryFile victim = inState ? store.part.state : store.part.data;
            int kind = random.nextInt(4);
            if (kind < 2) {
                victim.bytesLeft = random.nextInt(inState ? 100 : 3000);
                victim.kills = kind == 0;
                return;
            }
            stop();
            if (kind == 2) {
                victim.truncate(random.nextLong(victim.size() + 1));
                store.part.owedBytes = 0;
                count("power cuts");
            }
        }

        void stop() {
            if (link != null && file.status() != FileReceiver.Status.DELIVERED) {
                checkHeldBytes();
            }
            if (link != null && neighbour == Neighbour.NONE && !oneWay) {
                assertTrue(10 * resentBytes <= file.receivedBytes(), "more than a tenth was sent again");
            }
            link = null;
        }

        /** A late frame of a run that has ended may hold what its repeat brought, but was not sent again. */
        void hear(byte[] frame, boolean damaged, boolean ofLiveRun) {
            byte[] payload = Arrays.copyOfRange(frame, HEADER_BYTES, frame.length);
            if (link == null || !bench.path.receive(frame, payload, damaged, bench.in)) {
                return;
            }
            bench.in.endSample = air.now;
            long duplicates = file.duplicateBytes();
            if (bench.in.status == ReceivedFrame.Status.CORRUPT) {
                count("frames that failed their CRC");
            }
            try {
                if (link.accept(bench.in, air.now)
                        && bench.in.status == ReceivedFrame.Status.GOOD
                        && bench.in.header.payloadBytes > 0) {
                    took = true;
                    linkId = bench.in.header.linkId;
                }
            } catch (MemoryFile.Killed | UncheckedIOException e) {
                count(e instanceof MemoryFile.Killed ? "kills in a write" : "full disks with no feedback");
                link = null;
                return;
            }
            resentBytes += ofLiveRun ? file.duplicateBytes() - duplicates : 0;
            assertNotEquals(FileReceiver.Status.MISMATCH, file.status(), "a wrong byte was stored");
            if (file.status() == FileReceiver.Status.UNSTORABLE) {
                diskWasFull = true;
            } else if (file.status() == FileReceiver.Status.INCOMPLETE) {
                store.part.owedBytes = store.latest().ranges.total();
            }
            assertTrue(
                    file.status() != FileReceiver.Status.DELIVERED || storedNames.contains(name()),
                    "delivered, but not stored");
        }

        private int name() {
            return Identity.name(store.latest().identity);
        }

        private void checkHeldBytes() {
            ByteRanges held = store.latest().ranges;
            byte[] bytes = store.part.data.contents();
            for (long from = held.heldFrom(0); from != Long.MAX_VALUE; from = held.heldFrom(held.gapFrom(from))) {
                int to = (int) held.gapFrom(from);
                assertTrue(
                        Arrays.equals(bytes, (int) from, to, filesByName.get(name()), (int) from, to),
                        "a wrong byte is held");
            }
        }

        private void keep() {
            assertArrayEquals(filesByName.get(name()), store.part.data.contents(), "a wrong byte was delivered");
            if (onlyLink.isPresent() && neighbour == Neighbour.OTHER_ID) {
                assertArrayEquals(
                        senders.get(receivers.indexOf(this)).file,
                        store.part.data.contents(),
                        "it took the other link's file");
            }
            storedNames.add(name());
            count(file.resumedBytes() > 0 ? "deliveries that resumed" : "deliveries");
            if (store.parts.size() > 1) {
                count("deliveries beside another file's part");
            }
        }

        private void report(long nowSamples, byte[] message, int length) {
            byte[] report = Arrays.copyOf(message, length);
            senders.forEach(sender -> air.carryReport(report, (bytes, damaged) -> {
                if (sender.link != null) {
                    sender.reports.add(bytes);
                }
            }));
        }
    }
}
