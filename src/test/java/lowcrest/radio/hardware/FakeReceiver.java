package lowcrest.radio.hardware;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleUnaryOperator;
import lowcrest.Fixtures;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.radio.Abilities;
import lowcrest.radio.Device;
import lowcrest.radio.Direction;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Range;
import lowcrest.radio.SampleListener;
import lowcrest.radio.Tuning;

/** A 12-bit receiver that hears noise of a scripted level, as fast as it is read. Levels are in dBFS at the gain that it starts with. */
final class FakeReceiver implements Device, Device.Input {
    static final double RATE_HZ = 250e3;
    static final double START_DB = 36;
    static final double SILENT = Double.NEGATIVE_INFINITY;

    private static final int RUN = 2048;
    private static final Samples NOISE = Fixtures.noise(16 * RUN, 1);

    /** Each gain that was set while it streamed. */
    final List<Double> gainsDb = new ArrayList<>();

    /** By the time in seconds: the link's frames, which the receiver is told of, and everything else. */
    DoubleUnaryOperator frames = timeS -> SILENT;

    DoubleUnaryOperator others = timeS -> SILENT;
    double noiseDbfs = -40;
    /** How long each stream opens at full scale. */
    double junkS;

    private double gainDb = START_DB;
    private long position;
    private long startedAt;
    private double framePower;

    /** Receives for so long, and returns the samples that counted as clipped. */
    long receive(RadioSettings settings, double seconds) throws Exception {
        CompletableFuture<RuntimeException> ended = new CompletableFuture<>();
        try (Radio radio = HardwareRadio.on(this, settings)) {
            radio.startReceiving(new SampleListener() {
                @Override
                public boolean samples(Samples samples, int count) {
                    if (framePower > 0) {
                        radio.noteFrame(framePower);
                    }
                    return position < seconds * RATE_HZ;
                }

                @Override
                public void ended(RuntimeException failure) {
                    ended.complete(failure);
                }
            });
            if (ended.get() != null) {
                throw ended.get();
            }
            return radio.clippedSamples();
        }
    }

    double gainDb() {
        return gainDb;
    }

    @Override
    public int read(Samples out) {
        double timeS = position / RATE_HZ;
        double gain = Decibels.toPower(gainDb - START_DB);
        double frame = gain * Decibels.toPower(frames.applyAsDouble(timeS));
        double rest = gain * (Decibels.toPower(others.applyAsDouble(timeS)) + Decibels.toPower(noiseDbfs));
        boolean junk = position - startedAt < junkS * RATE_HZ;
        Arithmetic.scale(
                NOISE, (int) (position % NOISE.capacity()), junk ? 10 : (float) Math.sqrt(frame + rest), out, 0, RUN);
        Arithmetic.quantise(out, RUN, 1f / 2048);
        // A frame is heard only above the rest, and measures no more than full scale.
        framePower = frame > rest ? Math.min(1, frame + rest) : 0;
        position += RUN;
        return RUN;
    }

    @Override
    public void start() {
        startedAt = position;
    }

    @Override
    public void setReceiveGains(Map<String, Double> stagesDb) {
        gainDb = stagesDb.get("VGA");
        gainsDb.add(gainDb);
    }

    @Override
    public Abilities abilities(Direction direction) {
        return new Abilities(
                List.of(), List.of(), List.of(), List.of(), Map.of("VGA", new Range(0, 80, 1)), List.of(), 12);
    }

    @Override
    public Tuning tune(Direction direction, Tuning tuning) {
        return tuning;
    }

    @Override
    public String name() {
        return "fake";
    }

    @Override
    public boolean canTransmit() {
        return false;
    }

    @Override
    public boolean isFullDuplex() {
        return false;
    }

    @Override
    public Output output() {
        throw new UnsupportedOperationException();
    }

    @Override
    public Input input() {
        return this;
    }

    @Override
    public long overruns() {
        return 0;
    }

    @Override
    public int bufferSamples() {
        return RUN;
    }

    @Override
    public void stop() {}

    @Override
    public void close() {}
}
