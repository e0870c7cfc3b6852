package example;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import lowcrest.api.Iq;
import lowcrest.api.Receiver;
import lowcrest.api.Settings;
import lowcrest.api.Transmitter;

public class Modem {
    public static void main(String[] args) throws IOException {
        Settings settings = Settings.defaults().waveform("wht").modulation("16qam");
        Iq frame = Transmitter.of(settings).modulate("hello".getBytes(UTF_8));
        System.out.println("PAPR: " + Math.round(frame.paprDb()) + " dB");

        Receiver receiver = Receiver.of(settings, heard ->
                System.out.println(heard.mode() + ": " + new String(heard.payload(), UTF_8)));
        receiver.accept(frame); // or whatever your radio heard, in pieces of any size
        receiver.flush();
    }
}
