package lowcrest.link.mac;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.coding.bits.BigEndian;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.LinkTiming;
import lowcrest.link.LinkSender;
import lowcrest.link.LinkSettings;
import lowcrest.link.Step;
import lowcrest.link.Wire;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.link.auth.Key;
import lowcrest.link.manners.CarrierSense;
import lowcrest.link.manners.Contention;
import lowcrest.link.manners.Etiquette;
import lowcrest.link.manners.Herald;
import lowcrest.link.manners.Manners;
import lowcrest.link.manners.PoliteMac;
import lowcrest.link.wire.Records;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceiveChain;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.station.ring.HeardCallSigns;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;
import org.jspecify.annotations.Nullable;

/**
 * Nodes with no modem between them, on radios that behave as HackRFs do: deaf while keyed, slow to hear, and with bursts
 * padded. Frames that overlap on one frequency are lost.
 */
final class SharedAir {
    static final Profile PROFILE = Profile.DEFAULT;
    static final int DATAGRAM_BYTES = 1000;
    private static final Samples MARGIN = new Samples(2048);

    private final Profile profile;
    private final long tick;

    /** A HackRF's, which holds 131,072 samples at 8 MS/s. */
    private final long buffer;

    private final long ahead;

    /** A frame as it went out. */
    record Flight(End from, long start, long end, ByteBuffer header, ByteBuffer payload) {}

    private record Arrival(long time, long order, End to, Flight flight) {}

    final List<Node> nodes = new ArrayList<>();
    private final List<End> ends = new ArrayList<>();
    /** The share of frames that go unheard, and again of the others whose payload fails. */
    double loss;

    Predicate<FrameHeader> audible = header -> true;
    boolean simultaneous;
    boolean echoes;

    /** The key of the tunnels that start, and of the manners that are taken up, from now on. */
    Key key;
    /** Whether every receiver finds the channel busy. */
    boolean jammed;

    long now;

    private final SplittableRandom random;
    private final PriorityQueue<Arrival> arrivals =
            new PriorityQueue<>(Comparator.comparingLong(Arrival::time).thenComparingLong(Arrival::order));

    private final ReceivedFrame in;
    private long order;

    SharedAir(long seed) {
        this(PROFILE, seed);
    }

    SharedAir(Profile profile, long seed) {
        this.profile = profile;
        tick = profile.samples(0.001);
        buffer = profile.samples(0.016384);
        ahead = 4 * buffer;

        in = new ReceivedFrame(profile);
        random = new SplittableRandom(seed);
        Arrays.fill(in.channel.gain, 100);
        Arrays.fill(in.channel.noise, 1);
    }

    /** Sets the SNR that receivers measure, which does not change what they hear. */
    void reportSnrDb(double snrDb) {
        Arrays.fill(in.channel.gain, (float) Decibels.toPower(snrDb));
    }

    Node start(int tunnelId) {
        return new Node(tunnelId);
    }

    End start(Mac mac) {
        End end = new End();
        end.mac = mac;
        return end;
    }

    static LinkSettings settings(int linkId) {
        return settings(PROFILE, linkId);
    }

    private static LinkSettings settings(Profile profile, int linkId) {
        ModeChoices choices = ModeChoices.of(
                WaveformKind.OFDM.with(WaveformSettings.DEFAULTS),
                List.of(Modulation.BPSK, Modulation.QAM16),
                List.of(Code.LDPC_1_2));
        return new LinkSettings(
                profile, linkId, choices, 0, /* trainingSpacing= */ 0, LinkTiming.stretchedS(profile, 30));
    }

    /** Plays what an end has sent to another, from now on and with its timing as it was. Returns how long that lasts, in seconds. */
    double playAgain(List<Flight> recording, End to) {
        long shift = now - recording.get(0).start();
        for (Flight old : recording) {
            arrivals.add(new Arrival(
                    old.end() + shift,
                    order++,
                    to,
                    new Flight(old.from(), old.start() + shift, old.end() + shift, old.header(), old.payload())));
        }
        return (recording.get(recording.size() - 1).end() + shift - now) / profile.sampleRateHz();
    }

    double nowS() {
        return (double) now / profile.sampleRateHz();
    }

    void run(double seconds) {
        runUntil(() -> false, seconds);
    }

    /** Returns how long it took, or the limit. */
    double runUntil(BooleanSupplier done, double limitS) {
        double startS = nowS();
        for (; nowS() - startS < limitS && !done.getAsBoolean(); now += tick) {
            while (!arrivals.isEmpty() && arrivals.peek().time() <= now) {
                hear(arrivals.remove());
            }
            ends.forEach(End::listen);
            ends.forEach(End::step);
        }
        return nowS() - startS;
    }

    private void hear(Arrival arrival) {
        Flight flight = arrival.flight();
        End to = arrival.to();
        in.header.unpack(flight.header().array());
        boolean drowned = !simultaneous
                && ends.stream().anyMatch(other -> other != flight.from() && other.wasKeyedDuring(flight));
        flight.from().collisions += drowned ? 1 : 0;
        if (!to.running || drowned || !audible.test(in.header) || random.nextDouble() < loss) {
            return;
        }
        boolean fails = in.header.payloadBytes > 0 && random.nextDouble() < loss;
        in.status = fails ? ReceivedFrame.Status.CORRUPT : ReceivedFrame.Status.GOOD;
        in.startSample = flight.start();
        in.endSample = flight.end();
        flight.payload().get(0, in.payload, 0, in.header.payloadBytes);
        to.callSigns.add(in);
        if (to.mac.accept(in, now, now - to.origin)) {
            to.heardFrom.add(flight.from());
        }
    }

    /** Any protocol on a radio of its own. */
    class End implements CarrierSense {
        final Set<End> heardFrom = new HashSet<>();
        final List<Flight> sent = new ArrayList<>();
        Mac mac;
        Step outcome;
        long keyedSamples;
        long dataFrames;
        int linkId;
        long lastDataEnd;
        long collisions;
        boolean running = true;
        final long origin = now;

        /** When the transmitter went on and off, each time. */
        final List<long[]> keyings = new ArrayList<>();

        final HeardCallSigns callSigns = new HeardCallSigns();
        private final OutgoingFrame out = new OutgoingFrame(profile, new Samples(0));
        private final ArrayDeque<long[]> bursts = new ArrayDeque<>();
        private @Nullable ReceiveChain noticeReader;

        /** What its receiver has taken in, and what of that has come out of its buffers. */
        private long listened, lastBusy, heardUntil, heardBusyUntil;

        private boolean keyed;
        private long position;
        private long busyUntil;

        End() {
            ends.add(this);
        }

        /** Holds its protocol to these manners, as a station does. */
        Etiquette keep(Manners manners) {
            Herald herald =
                    manners.isEmpty() ? null : new Herald(profile, DriveSettings.LINEAR, manners.callSign(), key);
            Etiquette rules = new Etiquette(
                    manners,
                    profile.sampleRateHz(),
                    herald == null ? new Etiquette.Lengths(0, 0, 0, 0) : herald.lengths(0),
                    manners.listening()
                            .map(how -> new Contention(profile, how, 0, this, random.nextLong()))
                            .orElse(null));
            mac = new PoliteMac(profile, mac, rules, herald, key, 0, true);
            return rules;
        }

        @Override
        public long heardUntil() {
            return heardUntil;
        }

        @Override
        public long busyUntil() {
            return heardBusyUntil;
        }

        private boolean isOn() {
            return keyed || now < busyUntil;
        }

        private void listen() {
            if (!isOn()) {
                listened += tick;
                for (End other : ends) {
                    lastBusy = jammed || other.isOn() ? listened : lastBusy;
                }
                if (listened - heardUntil >= buffer) {
                    heardUntil = listened;
                    heardBusyUntil = lastBusy;
                }
            }
        }

        /** Stops it, with its transmitter off. */
        void kill() {
            unkey();
            running = false;
        }

        private boolean wasKeyedDuring(Flight flight) {
            return bursts.stream().anyMatch(burst -> burst[0] < flight.end() && burst[1] > flight.start());
        }

        private void step() {
            while (running && now >= busyUntil && position - now < ahead) {
                long start = Math.max(now, position);
                Step step = mac.next(start - origin, out);
                switch (step) {
                    case SEND -> send(start);
                    case SEND_SHAPED -> sendShaped(start, (PoliteMac) mac);
                    case SILENCE -> position = mac.dueAt() + origin;
                    case END_BURST -> unkey();
                    case WAIT -> {
                        return;
                    }
                    default -> {
                        outcome = step;
                        running = false;
                    }
                }
            }
        }

        private void key(long start) {
            if (!keyed) {
                keyed = true;
                bursts.addLast(new long[] {start, Long.MAX_VALUE});
                keyings.add(bursts.getLast());
                bursts.removeIf(burst -> burst[1] < now - 2 * ahead - FrameLayout.maxSamples(profile));
            }
        }

        /** A notice is read from its samples. Morse, whose pieces are long, only keeps the air. */
        private void sendShaped(long start, PoliteMac polite) {
            key(start);
            position = start + polite.sampleCount();
            if (noticeReader == null) {
                noticeReader = ReceiveChain.withoutHarq(
                        profile,
                        frame -> fly(position - (frame.endSample - frame.startSample), frame.header, frame.payload));
            }
            if (polite.sampleCount() < profile.samples(0.009)) {
                noticeReader.accept(MARGIN, 0, MARGIN.capacity());
                noticeReader.accept(polite.samples(), 0, polite.sampleCount());
                noticeReader.accept(MARGIN, 0, MARGIN.capacity());
                noticeReader.flush();
            }
        }

        private void send(long start) {
            key(start);
            position = start + out.sampleCount();
            linkId = out.header.linkId;
            if (!out.isProbe() && out.payload[0] != Records.GREETING) {
                dataFrames++;
                lastDataEnd = position;
            }
            fly(start, out.header, out.payload);
        }

        private void fly(long start, FrameHeader header, byte[] payload) {
            Flight flight = new Flight(
                    this,
                    start,
                    position,
                    ByteBuffer.wrap(header.packed().clone()),
                    ByteBuffer.wrap(Arrays.copyOf(payload, header.payloadBytes)));
            sent.add(flight);
            for (End to : ends) {
                if (to != this || echoes) {
                    long heardAt = position + Math.floorMod(to.origin - position, buffer) + 2 * tick;
                    arrivals.add(new Arrival(heardAt, order++, to, flight));
                }
            }
        }

        private void unkey() {
            if (!keyed) {
                return;
            }
            long[] burst = bursts.getLast();
            busyUntil = position + Math.floorMod(burst[0] - position, buffer) + 2 * tick;
            burst[1] = busyUntil;
            keyedSamples += burst[1] - burst[0];
            keyed = false;
        }
    }

    /** One end of a tunnel. Its datagrams hold their own count, which goes on through a restart of the link. */
    final class Node extends End implements Traffic {
        final Duplex duplex;

        /** In order of arrival. */
        final List<Integer> received = new ArrayList<>();

        int waiting;
        int restarts;
        int acknowledged;
        private int made;

        private Node(int tunnelId) {
            LinkSettings link = settings(profile, tunnelId).withKey(key);
            duplex = new Duplex(
                    link,
                    new TurnSettings(simultaneous, TurnSettings.USUAL_TURNAROUND_S, 0, TurnSettings.USUAL_BURST_S),
                    this,
                    (source, feedback) -> new LinkSender(link, Wire.DRIVES, source, feedback),
                    random.nextLong());
            mac = duplex;
            nodes.add(this);
        }

        boolean isConnected() {
            return !duplex.isCalling(now - origin);
        }

        @Override
        public int next(byte[] buffer, int at) {
            if (waiting == 0) {
                return 0;
            }
            waiting--;
            BigEndian.write(buffer, at, 4, made++);
            return DATAGRAM_BYTES;
        }

        @Override
        public void accept(int number, byte[] data, int at, int length) {
            received.add((int) BigEndian.read(data, at, 4));
        }

        @Override
        public void acknowledged(int end) {
            acknowledged = end;
        }

        @Override
        public void restart() {
            restarts++;
        }

        @Override
        public void turnHolds(int bytes) {}
    }
}
