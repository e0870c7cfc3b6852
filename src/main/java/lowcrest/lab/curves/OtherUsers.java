package lowcrest.lab.curves;

import java.util.ArrayList;
import java.util.List;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformChoice;
import lowcrest.waveform.Equalizer;
import lowcrest.waveform.spread.SpreadPlanner;

/** The users who share the air with a spread signature. Each has its own data, amplifier and fading, at the same mean power. */
final class OtherUsers {
    private final List<IdealLink> links = new ArrayList<>();

    OtherUsers(IdealSetup setup, Scheme scheme, SteadyDrive drive, Equalizer equalizer, int blocks) {
        if (scheme.waveform().planner() instanceof SpreadPlanner planner) {
            for (SpreadPlanner other : planner.others()) {
                WaveformChoice choice = new WaveformChoice(scheme.waveform().kind(), other);
                links.add(new IdealLink(
                        setup, new Scheme(scheme.label(), choice, scheme.modulation()), drive, equalizer, blocks));
            }
        }
    }

    List<IdealChannel> channels() {
        return links.stream().map(IdealLink::channel).toList();
    }

    void seed(long seed) {
        for (int user = 0; user < links.size(); user++) {
            links.get(user).seed(Seeds.derive(seed, "user " + user));
        }
    }

    /** Adds what arrives from each, in step with the wanted user. */
    void addTo(Samples heard) {
        for (IdealLink link : links) {
            Arithmetic.addScaled(link.arriveRandom(), 0, 1, heard, 0, heard.capacity());
        }
    }
}
