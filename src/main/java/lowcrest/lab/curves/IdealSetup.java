package lowcrest.lab.curves;

import java.util.Arrays;
import java.util.stream.IntStream;
import lowcrest.amplifier.Converter;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.KnownChannel;
import lowcrest.dsp.Seeds;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Equalizer;
import lowcrest.waveform.Profile;

/** What a sweep with ideal timing and channel knowledge runs on. There are no frames, and no faults of the radios. */
public record IdealSetup(Profile profile, DriveSettings drive, ChannelModel channel, double dopplerHz, long seed) {
    public IdealSetup {
        AirSettings.checkDoppler(dopplerHz);
        // With one sample to a chip, the amplifier acts on each sample, as in the papers that simulate it so.
        if (profile.oversample() == 1 && !drive.equals(DriveSettings.LINEAR)) {
            drive = drive.withConverter(Converter.NONE);
        }
    }

    /** With no amplifier and no Doppler. */
    public static IdealSetup linear(Profile profile, ChannelModel channel, long seed) {
        return new IdealSetup(profile, DriveSettings.LINEAR, channel, 0, seed);
    }

    /** Whether the signal goes out as it was modulated, not even held to a converter's full scale. */
    public boolean isLinear() {
        return drive.equals(DriveSettings.LINEAR);
    }

    /** Flat Rayleigh fading at rest is taken as the papers take it: drawn afresh for every subcarrier of every block. */
    public boolean fadesEachChip() {
        return channel.equals(ChannelModel.RAYLEIGH) && dopplerHz == 0;
    }

    /** Whether a path reaches into the next block. */
    public boolean outlastsPrefix() {
        return known(1).spanSamples() > profile.prefixSamples() - profile.crossfadeSamples();
    }

    /** Whether a subcarrier is lost for good. */
    public boolean hasNull() {
        return !channel.fades(dopplerHz) && Arrays.stream(gains()).anyMatch(gain -> gain < 1e-12);
    }

    /** Each subcarrier's |H|² on the seed's own draw of the channel, lowest frequency first. */
    public double[] gains() {
        float[] gains = firstDraw();
        return IntStream.range(0, gains.length).mapToDouble(k -> gains[k]).toArray();
    }

    /** A channel to plan on and not to send over. It is oversampled, so that paths between the chips leave the edges whole. */
    IdealChannel drawsOnly() {
        Profile twice = new Profile(profile.subcarriers(), profile.prefixChips(), 0, 2, 2 * profile.bandwidthHz());
        return new IdealChannel(
                new IdealSetup(twice, drive, channel, 0, seed), Equalizer.MMSE, 1, /* hasPrefix= */ true);
    }

    float[] firstDraw() {
        return drawsOnly().draw(Seeds.random(seed, "fading"));
    }

    KnownChannel known(int maxCount) {
        return new KnownChannel(
                channel, dopplerHz, profile.sampleRateHz(), profile.oversample(), profile.subcarriers(), maxCount);
    }
}
