package example;

import java.io.IOException;
import java.util.Random;
import lowcrest.api.LinkResult;
import lowcrest.api.Settings;
import lowcrest.api.SimulatedLink;

public class Link {
    public static void main(String[] args) throws IOException {
        byte[] data = new byte[10_000];
        new Random(1).nextBytes(data);

        Settings settings = Settings.defaults()
                .waveform(args.length > 0 ? args[0] : "sc-fde")
                .amplifier("rapp:p=2")
                .channel("etu")
                .dopplerHz(5)
                .snrDb(20);
        LinkResult result = SimulatedLink.send(data, settings);

        System.out.println("delivered: " + result.delivered());
        System.out.println("goodput: " + Math.round(result.goodputBps()) + " bit/s");
        System.out.println("frames: " + result.modes());
    }
}
