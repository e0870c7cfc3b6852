package lowcrest.radio.soapy;

import java.util.Optional;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioKind;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.RadioSurvey;
import lowcrest.radio.hardware.HardwareRadio;

/** Any radio that has a SoapySDR module. */
public final class SoapyKind implements RadioKind {
    @Override
    public String scheme() {
        return "soapy";
    }

    @Override
    public String usage() {
        return "soapy:driver=NAME[,key=value]";
    }

    @Override
    public Radio open(String arguments, RadioSettings settings) {
        return HardwareRadio.on(SoapyDevice.open(arguments), settings);
    }

    @Override
    public Optional<RadioSurvey> survey() {
        return Optional.of(RadioSurvey.of(
                SoapyLibrary.NAMES.title(),
                () -> SoapyLibrary.load().version(),
                () -> SoapyLibrary.load().survey()));
    }
}
