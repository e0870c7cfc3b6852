package lowcrest.radio;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import lowcrest.radio.hackrf.HackRfLibrary;
import lowcrest.radio.soapy.SoapyLibrary;

/** The radio libraries and radios on this machine. Surveying opens radios briefly, and never transmits. */
public record RadioSurvey(List<Library> libraries, List<Found> radios) {
    /** {@code detail} is the version if it was found, and otherwise the cure. */
    public record Library(String name, boolean found, String detail) {}

    /** {@code spec} is what {@code radio} takes; {@code problem} is empty if there is none. */
    public record Found(String spec, String label, String problem) {}

    public static RadioSurvey take() {
        RadioSurvey survey = new RadioSurvey(new ArrayList<>(), new ArrayList<>());
        survey.add(HackRfLibrary.NAMES, () -> {
            survey.radios.addAll(HackRfLibrary.load().survey());
            return HackRfLibrary.load().version();
        });
        survey.add(SoapyLibrary.NAMES, () -> {
            survey.radios.addAll(SoapyLibrary.load().survey());
            return SoapyLibrary.load().version();
        });
        return survey;
    }

    private void add(NativeLibraries.Names names, Supplier<String> version) {
        try {
            libraries.add(new Library(names.title(), true, version.get()));
        } catch (RadioException e) {
            libraries.add(new Library(names.title(), false, String.valueOf(e.getMessage())));
        }
    }
}
