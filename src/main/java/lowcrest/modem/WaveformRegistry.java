package lowcrest.modem;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import lowcrest.fault.BadInput;
import lowcrest.spi.WaveformProvider;
import lowcrest.waveform.Planner;
import lowcrest.waveform.user.UserPrecoder;

/**
 * Our waveforms and other projects', in the order of their ids.
 *
 * @param fault why the others were left out; it is kept for later, since a class's initialiser cannot explain itself
 */
record WaveformRegistry(List<WaveformKind> kinds, Optional<String> fault) {
    static WaveformRegistry of(List<WaveformKind> own, Iterable<WaveformProvider> providers) {
        List<WaveformKind> kinds = new ArrayList<>(own);
        try {
            for (WaveformProvider provider : providers) {
                check(provider, kinds);
                kinds.add(new WaveformKind(
                        provider.id(), provider.name(), "", UserPrecoder.factory(provider), settings -> Planner.NONE));
            }
        } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
            return new WaveformRegistry(own, Optional.of("cannot add a waveform: " + e.getMessage()));
        }
        kinds.sort(Comparator.comparingInt(WaveformKind::id));
        return new WaveformRegistry(List.copyOf(kinds), Optional.empty());
    }

    private static void check(WaveformProvider provider, List<WaveformKind> taken) {
        String source = provider.getClass().getName();
        if (provider.id() < WaveformProvider.FIRST_ID || provider.id() > WaveformProvider.LAST_ID) {
            throw new BadInput(source + " has the id " + provider.id() + "; choose one from "
                    + WaveformProvider.FIRST_ID + " to " + WaveformProvider.LAST_ID);
        } else if (!provider.name().matches("(?!auto$)[a-z][a-z0-9-]*")) {
            throw new BadInput(source + " has the name '" + provider.name()
                    + "'; use lower-case letters, digits and hyphens, and not auto");
        }
        for (WaveformKind kind : taken) {
            if (kind.id() == provider.id() || kind.name().equals(provider.name())) {
                throw new BadInput(
                        source + " has the name or id of " + kind.name() + " (" + kind.id() + "); choose another");
            }
        }
    }
}
