package lowcrest.transport.file;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import lowcrest.waveform.Profile;

/** One frequency and one way back, on which every node hears every other. Until it calms, it mistreats whatever it carries. */
final class FaultyAir {
    static final Profile PROFILE = Profile.DEFAULT;
    /** Longer than the silence after which a sender turns to another receiver. */
    static final double MOST_DELAY_S = 4;

    /** Takes a copy of a message. */
    interface Listener {
        void hear(byte[] bytes, boolean damaged);
    }

    private record Event(long time, long order, Runnable action) {}

    final SplittableRandom random;
    final double calmS;
    long now;

    private final PriorityQueue<Event> events =
            new PriorityQueue<>(Comparator.comparingLong(Event::time).thenComparingLong(Event::order));
    private final Way forth;
    private final Way back;
    private long order;

    FaultyAir(SplittableRandom random) {
        this.random = random;
        calmS = random.nextDouble(1, 10);
        forth = new Way();
        back = new Way();
    }

    double nowS() {
        return (double) now / PROFILE.sampleRateHz();
    }

    void after(double seconds, Runnable action) {
        events.add(new Event(now + PROFILE.samples(seconds), order++, action));
    }

    /** Runs the next event; false if there is none. */
    boolean step() {
        Event event = events.poll();
        if (event != null) {
            now = event.time();
            event.action().run();
        }
        return event != null;
    }

    void carryFrame(byte[] bytes, Listener to) {
        forth.carry(bytes, to);
    }

    void carryReport(byte[] bytes, Listener to) {
        back.carry(bytes, to);
    }

    /** Each fault is absent from half the schedules, so that the others are also seen without it. */
    private final class Way {
        private final double lost = share(0.6);
        private final double late = share(0.3);
        private final double repeated = share(0.3);
        private final double damaged = share(0.3);
        private final double jitterS = share(0.3);
        private final double outageStartS = random.nextDouble(calmS);
        private final double outageEndS = outageStartS + share(6);

        void carry(byte[] bytes, Listener to) {
            if (nowS() >= calmS) {
                after(0.005, () -> to.hear(bytes, false));
                return;
            } else if ((nowS() >= outageStartS && nowS() < outageEndS) || happens(lost)) {
                return;
            }
            do {
                boolean damages = happens(damaged);
                byte[] copy = bytes.clone();
                for (int flips = damages ? random.nextInt(1, 9) : 0; flips > 0; flips--) {
                    int at = random.nextInt(copy.length);
                    copy[at] = (byte) (copy[at] ^ (1 << random.nextInt(Byte.SIZE)));
                }
                after(
                        0.005 + random.nextDouble() * (happens(late) ? MOST_DELAY_S : jitterS),
                        () -> to.hear(copy, damages));
            } while (happens(repeated));
        }

        private double share(double most) {
            return random.nextBoolean() ? 0 : random.nextDouble(most);
        }

        private boolean happens(double chance) {
            return random.nextDouble() < chance;
        }
    }
}
