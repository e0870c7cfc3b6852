package lowcrest.cli;

import static lowcrest.fuzz.FuzzTarget.golden;
import static lowcrest.fuzz.FuzzTarget.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lowcrest.Fixtures;
import lowcrest.channel.Air;
import lowcrest.channel.AirSettings;
import lowcrest.channel.Impairments;
import lowcrest.config.Parts;
import lowcrest.dsp.Samples;
import lowcrest.fuzz.FuzzTarget;
import lowcrest.io.TextFile;
import lowcrest.lab.pa.Floor;

/** A table of taps or a saved channel, which must then carry a tone; or a floor from {@code pa measure}. */
public final class ChannelTarget implements FuzzTarget {
    private static final int FLOOR = 2;

    private final Path file;
    private final Samples tone = Fixtures.tone(32, 0.1, 0.5);

    public ChannelTarget(Path scratch) {
        file = scratch.resolve("channel");
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        return List.of(
                input(0, golden("channel-v1.json")),
                input(0, "1,0\n0,-0.5\n"),
                input(1, "Taps\r\nn;\"Real\";Imag # note\r\n0;0,5;1e-3\r\n\r\n1;-1;0\r\n"),
                input(1, "Delay (ns),Power (dB)\n0,0\n310,-9.5\n"),
                input(0, "tap,h\n0,0.8\n1,0.5\n"),
                input(FLOOR, golden("floor-v1.json")));
    }

    @Override
    public String words() {
        return """
                "format": "version": "snr_db": "tap_spacing_s": "times_s": "taps": "levels": "rx_gains_db": [1,0], null "NaN" \
                {} [] 1e999 1e308 1e-320 999999 -0.0 re im tap delay gain (us) (dB) , ; \t | # #N/A nan \r\n \357\273\277 \377\376""";
    }

    @Override
    public boolean read(byte[] input) throws IOException {
        String name = Files.write(file, FuzzTarget.contents(input)).toString();
        int choice = FuzzTarget.choice(input, FLOOR + 1);
        if (choice == FLOOR) {
            Floor floor = Floor.read(name, TextFile.read(file));
            FuzzTarget.check(Double.isFinite(floor.gainDb()), "a finite gain");
            FuzzTarget.check(!Double.isInfinite(floor.at(-13, Floor.Level::aclrDb)), "a finite level, or none");
            return true;
        }
        AirSettings settings = new AirSettings(
                Parts.channel(name), 50 * choice, 30, AirSettings.Reference.FRAME, 0, 0, Impairments.NONE);
        Air air = Air.forRecording(settings, 4e6, 2e6, 1, 1, 1);
        air.redrawFading();
        air.pass(tone, 0, tone.capacity(), 1, (heard, count) -> {
            for (int n = 0; n < count; n++) {
                FuzzTarget.check(Float.isFinite(heard.re[n]) && Float.isFinite(heard.im[n]), "a finite output");
            }
        });
        return true;
    }
}
