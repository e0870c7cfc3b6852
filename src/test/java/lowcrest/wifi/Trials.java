package lowcrest.wifi;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import lowcrest.channel.Air;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.Impairments;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.lab.stats.Proportion;

/** Frames of one rate and length, sent over simulated air with gaps between them. */
final class Trials {
    /** The SNR counts the noise in 52 subcarriers, and the air's in all 64. */
    static final double BAND_DB = Decibels.ofPower(64.0 / 52);

    /** The air, at 5.8 GHz, where 40 ppm are 232 kHz. */
    record Setting(String label, ChannelModel channel, double ppm, Impairments faults) {
        static final Setting NOISE = new Setting("noise alone", ChannelModel.AWGN, 0, Impairments.NONE);
        static final Setting OFFSET = new Setting("40 ppm", ChannelModel.AWGN, 40, Impairments.NONE);
        static final Setting CHEAP = new Setting("cheap radio", ChannelModel.AWGN, 40, Impairments.CHEAP);
        static final Setting MULTIPATH = new Setting("EPA, 40 ppm", ChannelModel.EPA, 40, Impairments.NONE);
    }

    private static final int DIFFERENT_FRAMES = 16;

    private final List<byte[]> psdus = new ArrayList<>();
    private final List<Samples> frames = new ArrayList<>();

    Trials(int mbps, int length) {
        for (int n = 0; n < DIFFERENT_FRAMES; n++) {
            psdus.add(Sender.psdu(length, n));
            frames.add(Sender.frame(mbps, psdus.get(n), 1 + 7 * n));
        }
    }

    Proportion loss(Setting setting, double snrDb, int count, Set<Aid> aids) {
        Set<ByteBuffer> sent =
                new HashSet<>(psdus.stream().map(ByteBuffer::wrap).toList());
        long good = hear(setting, snrDb, count, aids).stream()
                .filter(frame -> frame.fcsOk() && sent.contains(frame.psdu()))
                .count();
        return new Proportion(count - good, count);
    }

    /** Each frame meets its own draw of the fading. */
    List<Heard> hear(Setting setting, double snrDb, int count, Set<Aid> aids) {
        long seed = Double.hashCode(snrDb);
        Air air = new Air(
                new AirSettings(
                        setting.channel,
                        0,
                        snrDb - BAND_DB,
                        AirSettings.Reference.FRAME,
                        setting.ppm,
                        5.8e9,
                        setting.faults),
                WifiReceiver.SAMPLE_RATE_HZ,
                1,
                seed);
        List<Heard> heard = new ArrayList<>();
        WifiReceiver receiver = new WifiReceiver(frame -> heard.add(Heard.of(frame)), aids);
        SampleSink listener = (samples, length) -> receiver.accept(samples, 0, length);
        SplittableRandom gaps = new SplittableRandom(seed);
        for (int n = 0; n < count; n++) {
            Samples frame = frames.get(n % DIFFERENT_FRAMES);
            air.idle(220 + gaps.nextInt(400), listener);
            air.carry(frame, frame.capacity(), 1, listener);
            air.idle(100, listener);
            air.redrawFading();
        }
        air.idle(air.delaySamples(), listener);
        receiver.finish();
        return heard;
    }
}
