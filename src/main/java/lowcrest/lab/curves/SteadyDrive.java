package lowcrest.lab.curves;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import lowcrest.amplifier.Emission;
import lowcrest.amplifier.drive.DriveControl;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.dsp.meter.Signals;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.modem.Scheme;
import lowcrest.modem.drive.CrestStage;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;

/**
 * One level for a whole sweep, found on a long typical signal. A node sets each frame's level, but a sweep's trials are as
 * short as one block, and levelling those would hide the peaks that it is there to count.
 *
 * @param driveGain from the modulator's unit power to the drive
 * @param outputGain from the amplifier's output back to unit power
 * @param gainRe with {@code gainIm}, the part of that output which is the signal (Bussgang's gain)
 * @param aclrDb NaN where it was not measured
 */
public record SteadyDrive(
        double driveGain, double outputGain, double gainRe, double gainIm, double backoffDb, double aclrDb) {
    private static final int SYMBOLS = 1 << 17;

    /** Finds a level for each scheme. Those that a stopped sweeper never came to are NaN, and no trial will use them. */
    static List<SteadyDrive> calibrate(IdealSetup setup, List<Scheme> schemes, Sweeper sweeper) {
        if (!setup.isLinear() && schemes.size() > 1) {
            sweeper.keepWithinHeap(
                    IdealLink.bytes(setup.profile(), SYMBOLS / setup.profile().subcarriers()));
        }
        List<SteadyDrive> drives = new ArrayList<>(sweeper.each(schemes, scheme -> calibrate(setup, scheme)));
        while (drives.size() < schemes.size()) {
            drives.add(new SteadyDrive(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN));
        }
        return drives;
    }

    static SteadyDrive calibrate(IdealSetup setup, Scheme scheme) {
        DriveSettings settings = setup.drive();
        CrestStage crest = new CrestStage(setup.profile(), settings);
        crest.check(scheme.waveform());
        if (setup.isLinear()) {
            return new SteadyDrive(1, 1, 1, 0, settings.target().db(), Double.NaN);
        }
        Profile profile = setup.profile();
        int blocks = SYMBOLS / profile.subcarriers();
        int count = blocks * profile.blockSamples() + profile.crossfadeSamples();
        Samples ideal = typical(setup, scheme, blocks, count);
        Samples reduced = Signals.slice(ideal, 0, count);
        crest.reduce(reduced, 0, blocks, scheme.modulation());

        DriveControl control = settings.control(profile, /* metered= */ true, new Samples(count));
        Emission emission = new Emission();
        double inputBackoffDb =
                control.calibrate(reduced, count, new Samples(count), emission).inputBackoffDb();

        // Es/N0 does not charge for the prefix, so powers are taken without it.
        Correlator sums = new Correlator();
        double re = 0;
        double im = 0;
        double idealEnergy = 0;
        double emittedEnergy = 0;
        for (int at = profile.prefixSamples(); at + profile.fftSize() <= count; at += profile.blockSamples()) {
            sums.correlate(control.emitted(), at, ideal, at, profile.fftSize());
            re += sums.re();
            im += sums.im();
            idealEnergy += sums.energy(ideal, at, profile.fftSize());
            emittedEnergy += sums.energy(control.emitted(), at, profile.fftSize());
        }
        double outputGain = Math.sqrt(idealEnergy / emittedEnergy);
        double rms = Math.sqrt(sums.energy(reduced, 0, count) / count);
        double driveGain = settings.amplifier().saturationAmplitude() * Decibels.toAmplitude(-inputBackoffDb) / rms;
        double gainRe = re * outputGain / idealEnergy;
        double gainIm = im * outputGain / idealEnergy;
        return new SteadyDrive(driveGain, outputGain, gainRe, gainIm, emission.backoffDb(), emission.aclrDb());
    }

    /** Returns a long signal of random bits, each run of which is planned for its own draw of the channel. */
    private static Samples typical(IdealSetup setup, Scheme scheme, int blocks, int count) {
        SplittableRandom bits = Seeds.random(setup.seed(), "calibration bits");
        SplittableRandom fading = Seeds.random(setup.seed(), "calibration fading");
        IdealChannel channel = setup.drawsOnly();
        int run = BlockSource.leastBlocks(setup.profile(), scheme);
        BlockSource source = new BlockSource(setup.profile(), scheme, run);
        Samples signal = new Samples(count);
        for (int b = 0; b < blocks; b += run) {
            source.followDraw(channel, fading);
            source.fillRandom(bits);
            source.modulate(signal, b * setup.profile().blockSamples());
        }
        return signal;
    }
}
