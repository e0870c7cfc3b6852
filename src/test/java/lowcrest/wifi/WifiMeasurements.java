package lowcrest.wifi;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import lowcrest.Fixtures;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.lab.stats.Proportion;
import lowcrest.wifi.Trials.Setting;

/** Prints the figures of docs/wifi.md: {@code loss}, {@code aids}, {@code noise}, {@code collisions} or {@code speed}. */
public final class WifiMeasurements {
    private static final int LENGTH = 1000;
    private static final int FRAMES = 1000;
    private static final double TARGET = 0.1;

    private WifiMeasurements() {}

    public static void main(String[] args) throws IOException {
        Locale.setDefault(Locale.ROOT);
        switch (args[0]) {
            case "loss" -> Sender.RATES.forEach(WifiMeasurements::loss);
            case "aids" -> aids();
            case "noise" -> noise();
            case "collisions" -> collisions();
            case "speed" -> speed();
            default -> throw new BadInput("name loss, aids, noise, collisions or speed");
        }
    }

    private static void loss(int mbps) {
        Trials trials = new Trials(mbps, LENGTH);
        IdealReceiver ideal = new IdealReceiver(mbps, LENGTH);
        for (boolean multipath : new boolean[] {false, true}) {
            double stepDb = multipath ? 1 : 0.5;
            String label = mbps + " Mbit/s, ";
            double fromDb = curve(
                    label + (multipath ? "ideal on EPA" : "ideal"),
                    -2,
                    stepDb,
                    (db, n) -> ideal.loss(multipath, db, n));
            for (Setting setting :
                    multipath ? List.of(Setting.MULTIPATH) : List.of(Setting.NOISE, Setting.OFFSET, Setting.CHEAP)) {
                curve(label + setting.label(), fromDb, stepDb, (db, n) -> trials.loss(setting, db, n, Heard.ALL_AIDS));
            }
        }
    }

    /** Prints the points around a loss of 10%, and where the curve and its bounds cross it. Returns the first SNR. */
    private static double curve(
            String label, double fromDb, double stepDb, BiFunction<Double, Integer, Proportion> loss) {
        double firstDb = fromDb;
        while (loss.apply(firstDb + stepDb, FRAMES / 10).low() > 1.5 * TARGET) {
            firstDb += stepDb;
        }
        List<Proportion> points = new ArrayList<>();
        do {
            double snrDb = firstDb + points.size() * stepDb;
            Proportion point = loss.apply(snrDb, FRAMES);
            points.add(point);
            System.out.printf("  %5.1f dB: %.3f (%.3f to %.3f)%n", snrDb, point.rate(), point.low(), point.high());
        } while (points.get(points.size() - 1).high() > TARGET);
        System.out.printf(
                "%s: 10%% lost at %.2f dB (%.2f to %.2f)%n",
                label,
                firstDb + stepDb * crossing(points, Proportion::rate),
                firstDb + stepDb * crossing(points, Proportion::low),
                firstDb + stepDb * crossing(points, Proportion::high));
        return firstDb;
    }

    private static double crossing(List<Proportion> points, ToDoubleFunction<Proportion> value) {
        for (int n = 1; n < points.size(); n++) {
            double before = value.applyAsDouble(points.get(n - 1));
            double after = value.applyAsDouble(points.get(n));
            if (before > TARGET && after <= TARGET) {
                return n - 1 + Math.log(before / TARGET) / Math.log(before / after);
            }
        }
        return Double.NaN;
    }

    /** The mean EVM in groups of captures, and the frames lost of the cable captures once noise is added. */
    private static void aids() throws IOException {
        List<String> cable = List.of("cable-6mbps", "cable-9mbps", "cable-18mbps", "cable-24mbps", "cable-48mbps");
        List<List<String>> groups = List.of(
                cable, List.of("air-mixed-1", "air-mixed-2"), List.of("air-dc-offset-1"), List.of("air-dc-offset-2"));
        Map<String, Set<Aid>> receivers = new LinkedHashMap<>(Map.of("all", Heard.ALL_AIDS));
        for (Aid aid : Aid.values()) {
            receivers.put("no " + aid, Heard.without(aid));
        }
        for (Map.Entry<String, Set<Aid>> receiver : receivers.entrySet()) {
            System.out.printf("%-20s", receiver.getKey());
            for (List<String> group : groups) {
                List<Heard> good = new ArrayList<>();
                for (String name : group) {
                    good.addAll(goodIn(Captures.load(name), receiver.getValue()));
                }
                double evmDb = good.stream().mapToDouble(Heard::evmDb).average().orElse(Double.NaN);
                System.out.printf("  %d at %.1f dB", good.size(), evmDb);
            }
            Proportion lost = lossInNoise(Captures.load("cable-6mbps"), 0, receiver.getValue());
            System.out.printf("; 6 Mbit/s at 0 dB: %.3f (%.3f to %.3f)%n", lost.rate(), lost.low(), lost.high());
        }
    }

    /** Adds noise at this SNR against the whole capture's power. */
    private static Proportion lossInNoise(Samples capture, double snrDb, Set<Aid> aids) {
        int draws = 100;
        int frames = goodIn(capture, Heard.ALL_AIDS).size() * draws;
        double power = 0;
        for (int n = 0; n < capture.capacity(); n++) {
            power += capture.power(n) / capture.capacity();
        }
        int good = 0;
        for (int draw = 0; draw < draws; draw++) {
            Samples noisy = Fixtures.copy(capture);
            new GaussianNoise(draw).add(noisy, 0, noisy.capacity(), power * Decibels.toPower(Trials.BAND_DB - snrDb));
            good += goodIn(noisy, aids).size();
        }
        return new Proportion(frames - good, frames);
    }

    private static List<Heard> goodIn(Samples stream, Set<Aid> aids) {
        return Heard.in(stream, aids, stream.capacity()).stream()
                .filter(Heard::fcsOk)
                .toList();
    }

    /** Samples for each second of this thread's processor time, once the code has been compiled. */
    private static void speed() throws IOException {
        Map<String, Samples> streams = new LinkedHashMap<>();
        streams.put("air-mixed-1", Captures.load("air-mixed-1"));
        streams.put("cable-6mbps", Captures.load("cable-6mbps"));
        streams.put("cable-48mbps", Captures.load("cable-48mbps"));
        streams.put("54 Mbit/s", Sender.frame(54, Sender.psdu(1500, 1), 1));
        streams.put("noise", Fixtures.noise(1 << 20, 1));
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        for (int round = 0; round < 3; round++) {
            streams.forEach((name, stream) -> {
                WifiReceiver receiver = new WifiReceiver(frame -> {});
                long startNs = threads.getCurrentThreadCpuTime();
                double samples = 0;
                for (; samples < 2e7; samples += stream.capacity()) {
                    receiver.accept(stream, 0, stream.capacity());
                }
                System.out.printf(
                        "%s: %.1f MS/s; ",
                        name, 1e3 * samples / (double) (threads.getCurrentThreadCpuTime() - startNs));
            });
            System.out.println();
        }
    }

    private static void noise() {
        List<Heard> heard = new ArrayList<>();
        WifiReceiver receiver = new WifiReceiver(frame -> heard.add(Heard.of(frame)));
        GaussianNoise noise = new GaussianNoise(1);
        Samples run = new Samples(1 << 16);
        long samples = 0;
        for (; samples < 60 * (long) WifiReceiver.SAMPLE_RATE_HZ; samples += run.capacity()) {
            run.clear(0, run.capacity());
            noise.add(run, 0, run.capacity(), 1);
            receiver.accept(run, 0, run.capacity());
        }
        System.out.printf(
                "%d frames and %d preambles in %d samples%n", heard.size(), receiver.unreadableHeaders(), samples);
    }

    /** A frame of 6 Mbit/s starts at a random place in a weaker one, which is 20 dB over the noise. */
    private static void collisions() {
        byte[] psdu = Sender.psdu(200, 1);
        Samples strong = Sender.frame(6, psdu, 5);
        Samples weak = Sender.frame(6, Sender.psdu(300, 2), 9);
        for (int span : new int[] {Layout.start(1), weak.capacity()}) {
            for (double overDb : new double[] {3, 6, 10, 20}) {
                int lost = 0;
                for (int n = 0; n < FRAMES; n++) {
                    Samples stream = Fixtures.noise(weak.capacity() + strong.capacity() + 1000, n);
                    Arithmetic.addScaled(weak, 0, 10, stream, 500, weak.capacity());
                    float gain = (float) (10 * Decibels.toAmplitude(overDb));
                    Arithmetic.addScaled(strong, 0, gain, stream, 500 + span * n / FRAMES, strong.capacity());
                    lost += Heard.in(stream).stream().anyMatch(frame -> frame.carries(psdu)) ? 0 : 1;
                }
                System.out.printf("within %d samples, %.0f dB stronger: %d of %d lost%n", span, overDb, lost, FRAMES);
            }
        }
    }
}
