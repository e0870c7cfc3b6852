package lowcrest.radio.hackrf;

import java.util.Optional;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioKind;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.RadioSurvey;
import lowcrest.radio.hardware.HardwareRadio;

/** HackRFs, through libhackrf. */
public final class HackRfKind implements RadioKind {
    @Override
    public String scheme() {
        return "hackrf";
    }

    @Override
    public String usage() {
        return "hackrf[:SERIAL]";
    }

    @Override
    public Radio open(String arguments, RadioSettings settings) {
        return HardwareRadio.on(HackRfLibrary.load().open(arguments), settings);
    }

    @Override
    public boolean bareNameIsNextFree() {
        return true;
    }

    @Override
    public Optional<RadioSurvey> survey() {
        return Optional.of(RadioSurvey.of(
                HackRfLibrary.NAMES.title(),
                () -> HackRfLibrary.load().version(),
                () -> HackRfLibrary.load().survey()));
    }
}
