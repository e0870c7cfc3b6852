package lowcrest.station.learn;

import lowcrest.amplifier.learn.ExcerptTransform;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.read.FrameReader;
import lowcrest.frame.read.FrameScanner;
import lowcrest.modem.Excerpts;
import lowcrest.radio.ClipCount;
import lowcrest.waveform.Profile;

/**
 * Finds a sender's own frames in the samples of a local receiver, and demodulates none. Of each that asks for excerpts it gives the learner
 * those, and a measurement of the adjacent channels. The stream must begin with silence. An instance serves one thread.
 */
public final class OwnFrames {
    /** An excerpt of another's frame reaches about 1/√bins. */
    private static final double LEAST_LIKENESS = 0.5;

    private final Profile profile;
    private final Learning learning;
    private final KeptDrives kept;
    private final MeasuredNeighbours neighbours;
    private final FrameScanner scanner;
    private final TaperedMeter meter;
    private final NoiseFloor noise;
    private final ClipCount clips = new ClipCount(ClipCount.RECEIVED);
    private final Excerpts.Cutter cutter;
    private final Excerpts excerpts = new Excerpts();
    private final ExcerptTransform transform;
    private final Samples bins = new Samples(ExcerptTransform.BINS);
    private final Samples frame;
    private long position;
    private long clippedUntil = Long.MIN_VALUE;

    OwnFrames(Profile profile, Learning learning, KeptDrives kept, MeasuredNeighbours neighbours) {
        this.profile = profile;
        this.learning = learning;
        this.kept = kept;
        this.neighbours = neighbours;
        meter = new TaperedMeter(profile.oversample());
        noise = new NoiseFloor(meter, profile.oversample());
        cutter = new Excerpts.Cutter(profile);
        transform = new ExcerptTransform(profile.oversample());
        frame = new Samples(FrameLayout.maxSamples(profile));
        scanner = new FrameScanner(profile, new FrameScanner.Listener() {
            @Override
            public void frame(FrameReader reader) {
                FrameHeader header = reader.header();
                if (header.wantsExcerpts && reader.isWhole()) {
                    kept.find(header.linkId, header.frameNumber).ifPresent(sent -> measure(reader, sent));
                }
            }

            @Override
            public void cutShort(FrameHeader header, long start) {}
        });
    }

    public void accept(Samples samples, int count) {
        position += count;
        clippedUntil = clips.add(samples, count) > 0 ? position : clippedUntil;
        noise.accept(samples, count);
        scanner.accept(samples, 0, count);
    }

    /** The next samples do not follow on from the last. */
    public void gap() {
        scanner.interrupt(0);
    }

    /** Whether it has heard enough silence for the sender to begin. Any thread may ask. */
    public boolean knowsNoise() {
        return noise.isKnown();
    }

    private void measure(FrameReader reader, KeptDrives.Kept sent) {
        cutter.cut(reader, excerpts);
        int first = Integer.numberOfTrailingZeros(excerpts.present);
        boolean known = first < sent.excerpts();
        if (known && !isLike(sent, first)) {
            return;
        }
        for (int n = 0; n < Excerpts.MOST; n++) {
            if ((excerpts.present >> n & 1) != 0) {
                learning.hear(sent, n, Signals.scaled(excerpts.bins[n], 1));
            }
        }
        if (clippedUntil > reader.start()) {
            neighbours.countClipped();
        } else if (known) {
            int count = reader.layout().samples();
            reader.readSamples(frame);
            neighbours.add(
                    sent.startSample() / profile.sampleRateHz(),
                    meter.measure(frame, count),
                    noise.in(count),
                    sent.adjacentDb());
        }
    }

    /**
     * A tunnel's far node numbers its frames alike. Those of this node show a path that changes little from one bin to the next, where the
     * path is the heard bin times the conjugate of the sent one.
     */
    private boolean isLike(KeptDrives.Kept sent, int excerpt) {
        transform.of(sent.drive(), kept.start(excerpt)).channel(bins, 0);
        Samples heard = excerpts.bins[excerpt];
        double sumRe = 0;
        double sumIm = 0;
        double most = 0;
        double lastRe = 0;
        double lastIm = 0;
        for (int k = 0; k < ExcerptTransform.BINS; k++) {
            double re = heard.re[k] * bins.re[k] + heard.im[k] * bins.im[k];
            double im = heard.im[k] * bins.re[k] - heard.re[k] * bins.im[k];
            sumRe += re * lastRe + im * lastIm;
            sumIm += im * lastRe - re * lastIm;
            most += Math.sqrt((re * re + im * im) * (lastRe * lastRe + lastIm * lastIm));
            lastRe = re;
            lastIm = im;
        }
        return Math.hypot(sumRe, sumIm) > LEAST_LIKENESS * most;
    }
}
