package lowcrest.dashboard;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import lowcrest.radio.Radio;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** What a page is about, as the command describes it. It may be added to while the page is served. */
public final class Subject {
    /** Where the samples go or come from. */
    public enum Medium {
        RADIO,
        RECORDING,
        SIMULATION,
        /** A simulation that tries to keep to the wall clock. */
        PACED_SIMULATION
    }

    /** Bytes that are known to have arrived, and what they are, such as "the file's bits delivered". */
    record Goodput(String what, LongSupplier bytes) {}

    final String title;
    final Profile profile;
    final Medium medium;
    final List<Map.Entry<String, Supplier<String>>> facts = new CopyOnWriteArrayList<>();
    final List<Radio> radios = new CopyOnWriteArrayList<>();
    volatile @Nullable Goodput goodput;
    volatile String whyNoGoodput = "Nothing has been delivered yet.";
    volatile boolean feedback = true;
    volatile UnaryOperator<String> wording = UnaryOperator.identity();
    volatile @Nullable LongSupplier overruns;
    volatile @Nullable LongSupplier inFlight;

    public Subject(String title, Profile profile, Medium medium) {
        this.title = title;
        this.profile = profile;
        this.medium = medium;
    }

    public Profile profile() {
        return profile;
    }

    /** A line under the title. It is shown as text, whatever it holds. */
    public Subject fact(String label, String text) {
        return fact(label, () -> text);
    }

    /** A line under the title that changes. It is asked for on the page's threads, and left out while it is empty. */
    public Subject fact(String label, Supplier<String> text) {
        facts.add(Map.entry(label, text));
        return this;
    }

    /** A radio whose underruns and clipping count. Null, or one that has been given before, adds nothing. */
    public Subject radio(@Nullable Radio radio) {
        if (radio != null && !radios.contains(radio)) {
            radios.add(radio);
            fact("radio", radio.name());
        }
        return this;
    }

    public Subject goodput(String what, LongSupplier bytes) {
        goodput = new Goodput(what, bytes);
        return this;
    }

    public Subject withoutGoodput(String why) {
        whyNoGoodput = why;
        return this;
    }

    /** How advice and refusals, which name settings between backticks, are put to the page's reader. */
    public Subject wording(UnaryOperator<String> wording) {
        this.wording = wording;
        return this;
    }

    /** Whether the sender expects feedback. */
    public Subject feedback(boolean expected) {
        feedback = expected;
        return this;
    }

    /** For a receiver whose samples pass through no ring. */
    public Subject overruns(LongSupplier times) {
        overruns = times;
        return this;
    }

    /** For a node that sends to its peer and hears that peer, not itself. The count is of datagrams not yet acknowledged. */
    public Subject twoWay(LongSupplier datagramsInFlight) {
        inFlight = datagramsInFlight;
        return this;
    }

    boolean isTwoWay() {
        return inFlight != null;
    }

    boolean hasReceivingRadio() {
        return radios.stream().anyMatch(radio -> radio.receiveTuning().isPresent());
    }

    boolean hasTransmittingRadio() {
        return radios.stream().anyMatch(radio -> radio.transmitTuning().isPresent());
    }

    boolean isRadio() {
        return medium == Medium.RADIO;
    }
}
