package lowcrest.cli.demo;

import java.util.List;
import java.util.Locale;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import lowcrest.config.Parts;
import lowcrest.config.Quantities;
import lowcrest.dashboard.Controls;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;

/** The controls of {@code demo}. They only note what is wanted; {@link Demo} carries it out. A menu takes none but its own values, so a page can name no file. */
final class DemoControls implements Controls {
    private static final double LEAST_SNR_DB = 0;
    private static final double MOST_SNR_DB = 50;
    private static final double MOST_DOPPLER_HZ = 50;

    /** A refusal is shown long enough to be read. The control has gone back by then. */
    private static final long REFUSAL_NS = 10_000_000_000L;

    private final List<Choice> channels;
    private final List<Choice> waveforms;
    private final List<Choice> backoffs;
    private final List<Choice> switches = choices("on", Stream.of("on", "off"));
    private final Runnable changed;
    private final LongSupplier nanoTime;
    private DemoSettings wanted;
    private String note = "";
    private String refusal = "";
    private long refusedNs;

    /** The first settings' values join the menus. */
    DemoControls(DemoSettings first, double aclrDb, Runnable changed, LongSupplier nanoTime) {
        this.changed = changed;
        this.nanoTime = nanoTime;
        wanted = first;
        check("--peak-snr", first.snrDb(), LEAST_SNR_DB, MOST_SNR_DB, "dB");
        check("--doppler", first.dopplerHz(), 0, MOST_DOPPLER_HZ, "Hz");
        channels = choices(first.channel(), Stream.of("awgn", "rayleigh", "epa", "eva", "etu", "chafii"));
        waveforms = choices(
                first.waveform(),
                Stream.of(
                        "auto",
                        "ofdm",
                        "ofdm:loading=on",
                        "sc-fde",
                        "wht",
                        "slm-wht",
                        "slm-dwht",
                        "awpm",
                        "gmc",
                        "lapped"));
        Stream<String> usualBackoffs =
                Stream.of(DemoSettings.BY_ACLR, "2", "3", "4", "5", "6", "7", "8", "10", "12", "15");
        String byAclr = "for " + Units.exact(aclrDb) + " dB ACLR";
        backoffs = choices(first.backoff(), usualBackoffs).stream()
                .map(Choice::value)
                .map(value -> new Choice(value, value.equals(DemoSettings.BY_ACLR) ? byAclr : value + " dB"))
                .toList();
    }

    synchronized DemoSettings wanted() {
        return wanted;
    }

    synchronized void setNote(String text) {
        note = text;
    }

    /** Puts the transmitter's controls back, unless they have been moved again since. */
    synchronized void refuse(DemoSettings refused, DemoSettings running, String why) {
        note = "";
        refusal = "Not changed: " + why;
        refusedNs = nanoTime.getAsLong();
        if (wanted.sendsLike(refused)) {
            wanted = new DemoSettings(
                    wanted.snrDb(),
                    wanted.dopplerHz(),
                    wanted.channel(),
                    running.waveform(),
                    running.backoff(),
                    running.predistort(),
                    running.learn());
        }
    }

    @Override
    public synchronized String note() {
        if (!refusal.isEmpty() && nanoTime.getAsLong() - refusedNs < REFUSAL_NS) {
            return refusal;
        }
        boolean still = wanted.dopplerHz() > 0 && wanted.channel().equals("awgn");
        return note.isEmpty() && still ? "awgn does not fade, so Doppler does nothing." : note;
    }

    @Override
    public String hint() {
        return "Peak SNR is that of a carrier at the amplifier's saturation. The SNR tile is what the receiver measures: lower by the back-off, and moved by fading and distortion.";
    }

    @Override
    public synchronized List<Control> list() {
        return List.of(
                new Slider("snr", "Peak SNR", wanted.snrDb(), LEAST_SNR_DB, MOST_SNR_DB, 1, "dB"),
                new Slider("doppler", "Doppler", wanted.dopplerHz(), 0, MOST_DOPPLER_HZ, 0.5, "Hz"),
                new Menu("channel", "Channel", wanted.channel(), channels),
                new Menu("waveform", "Waveform", wanted.waveform(), waveforms),
                new Menu("backoff", "Back-off", wanted.backoff(), backoffs),
                new Menu("dpd", "Predistortion", wanted.predistort() ? "on" : "off", switches),
                new Menu("learn", "Learning", wanted.learn() ? "on" : "off", switches));
    }

    @Override
    public synchronized void set(String name, String value) {
        Parts.oneOf("control", name, "snr", "doppler", "channel", "waveform", "backoff", "dpd", "learn");
        String key = name.strip().toLowerCase(Locale.ROOT);
        // Learning finds the back-off by itself, so it and a fixed back-off each end the other.
        String backoff = key.equals("backoff") ? pick(key, value, backoffs) : wanted.backoff();
        boolean learn = key.equals("learn")
                ? pick(key, value, switches).equals("on")
                : wanted.learn() && backoff.equals(DemoSettings.BY_ACLR);
        wanted = new DemoSettings(
                key.equals("snr")
                        ? check(key, Quantities.decibels(value), LEAST_SNR_DB, MOST_SNR_DB, "dB")
                        : wanted.snrDb(),
                key.equals("doppler")
                        ? check(key, Quantities.hertz(value), 0, MOST_DOPPLER_HZ, "Hz")
                        : wanted.dopplerHz(),
                key.equals("channel") ? pick(key, value, channels) : wanted.channel(),
                key.equals("waveform") ? pick(key, value, waveforms) : wanted.waveform(),
                learn ? DemoSettings.BY_ACLR : backoff,
                key.equals("dpd") ? pick(key, value, switches).equals("on") : wanted.predistort(),
                learn);
        refusal = "";
        changed.run();
    }

    private static double check(String name, double value, double least, double most, String unit) {
        if (!(value >= least && value <= most)) {
            throw new BadInput(name + " must be from " + Units.exact(least) + " to " + Units.exact(most) + " " + unit
                    + ", got " + value);
        }
        return value;
    }

    private static String pick(String name, String value, List<Choice> choices) {
        List<String> values = choices.stream().map(Choice::value).toList();
        if (!values.contains(value)) {
            throw new BadInput(name + " must be one of " + String.join(", ", values) + "; got '" + value + "'");
        }
        return value;
    }

    private static List<Choice> choices(String first, Stream<String> usual) {
        return Stream.concat(usual, Stream.of(first))
                .distinct()
                .map(value -> new Choice(value, value))
                .toList();
    }
}
