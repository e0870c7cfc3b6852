package lowcrest.radio.stream;

import lowcrest.fault.BadInput;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioKind;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Radios;

/** A pipe as a radio, named {@code -}. Its receiving end is a recording on standard input, which a {@link ReplayRadio} reads as it comes. */
public final class PipeKind implements RadioKind {
    @Override
    public String scheme() {
        return "-";
    }

    @Override
    public String usage() {
        return "-";
    }

    @Override
    public boolean namesRecordingToo() {
        return true;
    }

    @Override
    public Radio open(String arguments, RadioSettings settings) {
        return new PipeRadio(
                settings.pipe()
                        .orElseThrow(() ->
                                new BadInput("a pipe is a radio only for send and receive; name " + Radios.usage())),
                settings.rateHz());
    }
}
