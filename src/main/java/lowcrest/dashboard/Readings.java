package lowcrest.dashboard;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** An amplifier's readings, for a page that has no node behind it. */
public final class Readings {
    /**
     * One loop through the amplifier. Its samples must not change afterwards.
     *
     * @param output the averaged capture
     * @param symbols those of the output, equalised
     */
    public record Reading(Samples drive, Samples output, Samples symbols, double aclrDb, double evmDb) {}

    /** A reading's figures. */
    record Figures(double driveDbfs, double outputDbfs, double aclrDb, double evmDb) {}

    private static final String NOT_YET = "No reading yet.";

    private final List<Figures> figures = new CopyOnWriteArrayList<>();
    private final Profile profile;
    private final boolean simulated;
    private volatile @Nullable Reading latest;
    private @Nullable Reading drawn;
    private List<Panel> panels = List.of(
            Panel.waiting("sent", "Spectrum, drive", NOT_YET),
            Panel.waiting("heard", "Spectrum, amplifier's output", NOT_YET),
            Panel.waiting(ConstellationPanel.ID, ConstellationPanel.TITLE, NOT_YET),
            Panel.waiting(PeakPanel.ID, PeakPanel.TITLE, NOT_YET));

    public Readings(Subject subject) {
        profile = subject.profile;
        simulated = !subject.isRadio();
    }

    public void add(Reading reading) {
        figures.add(new Figures(
                Signals.powerDbfs(reading.drive), Signals.powerDbfs(reading.output), reading.aclrDb, reading.evmDb));
        latest = reading;
    }

    List<Figures> figures() {
        return List.copyOf(figures);
    }

    List<Tile> tiles() {
        return figures().stream()
                .reduce((earlier, later) -> later)
                .map(last -> List.of(
                        new Tile("drive", "Drive", Numbers.db(last.driveDbfs) + "FS", "the last reading's mean"),
                        new Tile("output", "Output", Numbers.db(last.outputDbfs) + "FS", "at the receiver"),
                        new Tile("aclr", "ACLR", Numbers.db(last.aclrDb), "as received"),
                        new Tile("evm", "EVM", Numbers.db(last.evmDb), "after a linear equaliser")))
                .orElse(List.of());
    }

    /** Each figure against the reading's number. */
    List<Panel> trends() {
        List<Figures> all = figures();
        return List.of(
                trend("drive", "Drive", "drive, dBFS", Panel.Ink.SENT, all, Figures::driveDbfs),
                trend("output", "Output, at the receiver", "output, dBFS", Panel.Ink.HEARD, all, Figures::outputDbfs),
                trend("aclr", "ACLR", "ACLR, dB", Panel.Ink.HEARD, all, Figures::aclrDb),
                trend("evm", "EVM", "EVM, dB", Panel.Ink.HEARD, all, Figures::evmDb),
                Panel.absent(
                        "link",
                        "SNR, mode, back-off and goodput",
                        "No link runs; back-off is known only once the model has been fitted."));
    }

    List<Panel> panels() {
        Reading reading = latest;
        if (reading != null && !reading.equals(drawn)) {
            drawn = reading;
            panels = draw(reading);
        }
        return Stream.concat(
                        panels.stream(),
                        Stream.of(
                                Panel.absent("waterfall", "Waterfall", "A reading is one averaged loop, not a stream."),
                                Panel.absent(
                                        ChannelPanel.ID,
                                        ChannelPanel.TITLE,
                                        "No frames are sent, so there is no training to measure it on.")))
                .toList();
    }

    private List<Panel> draw(Reading reading) {
        SpectrumPanels spectra = new SpectrumPanels(profile);
        PeakPanel peaks = new PeakPanel();
        int count = reading.drive.capacity();
        peaks.set(Panel.Ink.SENT, "drive", reading.drive, count, 0);
        peaks.set(Panel.Ink.HEARD, "output", reading.output, count, 0);
        return List.of(
                spectra.withNeighbours(
                        "sent",
                        "Spectrum, drive",
                        "The last reading's loop, as the converter got it.",
                        Panel.Ink.SENT,
                        spectra.measure(reading.drive, count).orElseThrow(),
                        Double.NaN,
                        Double.NaN),
                spectra.withNeighbours(
                        "heard",
                        "Spectrum, " + (simulated ? "simulated " : "") + "amplifier's output",
                        "As received, averaged over the loops; the radios' own leakage counts too.",
                        Panel.Ink.HEARD,
                        spectra.measure(reading.output, count).orElseThrow(),
                        reading.aclrDb,
                        Double.NaN),
                ConstellationPanel.of("Equalised symbols of the last reading's averaged loop.", reading.symbols),
                peaks.panel("The last reading's loop, against its own mean."));
    }

    private static Panel trend(
            String id, String title, String label, Panel.Ink ink, List<Figures> all, ToDoubleFunction<Figures> figure) {
        if (all.isEmpty()) {
            return Panel.waiting(id, title, NOT_YET);
        }
        double[] values = all.stream().mapToDouble(figure).toArray();
        double middle = 5 * Math.rint(values[0] / 5);
        return Panel.of(id, title, "The steps come first, then the predistorted rounds.")
                .axis("x", "reading", 0, Math.max(12, values.length + 1))
                .axisAround(label, values, middle - 5, middle + 5, 5)
                .series("", Panel.Style.MARKS, ink, 1, 1, values);
    }
}
