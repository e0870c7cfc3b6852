package lowcrest.waveform.fractal;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.waveform.ChannelTrack;
import lowcrest.waveform.Equalizer;
import lowcrest.waveform.MirrorImage;

/** A channel's track with its noise lowered, as adding up copies lowers it. */
final class QuieterChannel implements ChannelTrack {
    private final float[] noise;
    private ChannelTrack channel;
    private float share = 1;

    QuieterChannel(ChannelTrack channel, int subcarriers) {
        this.channel = channel;
        noise = new float[subcarriers];
    }

    void follow(ChannelTrack other, float noiseShare) {
        channel = other;
        share = noiseShare;
    }

    @Override
    public void nextBlock(Samples response) {
        channel.nextBlock(response);
    }

    @Override
    public float[] noise() {
        Arithmetic.scale(channel.noise(), 0, share, noise, 0, noise.length);
        return noise;
    }

    @Override
    public MirrorImage image() {
        return channel.image();
    }

    @Override
    public Equalizer equalizer() {
        return channel.equalizer();
    }
}
