package lowcrest.radio.hardware;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.fault.Log;
import lowcrest.radio.Device;
import lowcrest.radio.Direction;
import lowcrest.radio.GainSetting;
import lowcrest.radio.Gains;
import lowcrest.radio.Headroom;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioException;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Retuner;
import lowcrest.radio.SampleListener;
import lowcrest.radio.Tuning;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * A real radio, at a node's rate and centre. The transmitter is on only from a burst's first frame to {@link
 * #endTransmission}; unless it was opened for both at once, reception pauses for that time. Closing it, or the JVM's
 * shutdown, turns the transmitter off at once. If samples stop coming, or on Ctrl-Z, the burst {@linkplain Transmission pauses}.
 */
public final class HardwareRadio implements Radio {
    private static final Logger LOG = Log.of(HardwareRadio.class);

    /** A driver's stop may never return, and the process must end all the same. */
    private static final long HALT_WAIT_MS = 800;

    private static final long CLOSE_WAIT_MS = 3000;
    private static final Samples ZEROS = new Samples(Retuner.RUN);

    private final Device device;
    private final RadioSettings settings;
    private final RadioSettings receiveSettings;
    private final @Nullable Transmission transmission;
    private final @Nullable Reception reception;
    private final Thread hook = new Thread(this::shutDown, "lowcrest-halt");
    private final int transmitBits;
    private final int receiveBits;
    private final boolean amplifierOn;
    private volatile @Nullable Tuning transmitTuning;
    private boolean inBurst;
    private boolean closed;

    private HardwareRadio(Device device, RadioSettings settings) {
        this.device = device;
        this.settings = settings;
        if (settings.transmitHz().isPresent() && !device.canTransmit()) {
            throw new BadInput(device.name() + " cannot transmit; "
                    + (settings.receiveHz().isPresent()
                            ? "use `feedback` udp://HOST:PORT, or `feedback` none with `repeat` on the sender"
                            : "send from another radio"));
        }
        if (settings.simultaneous() && !device.isFullDuplex()) {
            throw new BadInput(
                    device.name()
                            + " cannot transmit and receive at once; use a full-duplex radio, or two radios that take turns with no `feedback-frequency`");
        }
        receiveSettings = TuningPlan.ofReceiver(device, settings);
        Tuning sending = tune(Direction.TRANSMIT, settings.transmitHz(), settings);
        Tuning hearing = tune(Direction.RECEIVE, settings.receiveHz(), receiveSettings);
        Device.Output output = sending == null ? null : device.output();
        transmitTuning = sending;
        amplifierOn = settings.hardware().amplifier();
        reception = hearing == null ? null : new Reception(device, hearing, receiveSettings);
        transmitBits =
                sending == null ? 0 : device.abilities(Direction.TRANSMIT).bits();
        receiveBits = hearing == null ? 0 : device.abilities(Direction.RECEIVE).bits();
        transmission = output == null ? null : Transmission.open(device.name(), output, newRetuner());
        if (transmission != null) {
            JobControl.add(transmission);
        }
        Runtime.getRuntime().addShutdownHook(hook);
        LOG.debug("opened {}: transmitter {}, receiver {}", device.name(), sending, hearing);
    }

    /** Sets a device up, and owns it from then on, even if that fails. Nothing streams yet. */
    public static HardwareRadio on(Device device, RadioSettings settings) {
        try {
            return new HardwareRadio(device, settings);
        } catch (RuntimeException e) {
            device.close();
            throw e;
        }
    }

    /** Refuses a radio that is no hardware, for work that sets gains or measures them. */
    public static HardwareRadio require(Radio radio) {
        if (radio instanceof HardwareRadio hardware) {
            return hardware;
        }
        throw new BadInput(radio.name() + " has no tuner or gains, and this needs a radio that has");
    }

    @Override
    public String name() {
        return device.name();
    }

    @Override
    public String caveat() {
        Stream<String> filters = Stream.of(transmitTuning(), receiveTuning())
                .flatMap(Optional::stream)
                .map(tuning -> TuningPlan.caveat(name(), tuning, settings));
        return Stream.concat(Stream.of(device.caveat()), filters)
                .filter(caveat -> !caveat.isEmpty())
                .distinct()
                .collect(Collectors.joining("; "));
    }

    /** See {@link Device#versions}. */
    public String versions() {
        return device.versions();
    }

    public boolean canTransmit() {
        return device.canTransmit();
    }

    public Gains receiveGains() {
        return new Gains(device.abilities(Direction.RECEIVE).gains());
    }

    @Override
    public Optional<Tuning> transmitTuning() {
        return Optional.ofNullable(transmitTuning);
    }

    /** The stages' shares of a total transmit gain; one that the radio does not have is refused. */
    public Map<String, Double> transmitStages(double totalDb) {
        return new Gains(device.abilities(Direction.TRANSMIT).gains())
                .resolve(name() + "'s transmit gain", GainSetting.UNSET, totalDb, amplifierOn);
    }

    /** Changes the total transmit gain. Call it only between bursts. */
    public synchronized void setTransmitGain(double totalDb) {
        if (closed) {
            throw RadioException.halted(name());
        }
        transmitTuning =
                device.tune(Direction.TRANSMIT, transmitTuning().orElseThrow().withGains(transmitStages(totalDb)));
        LOG.debug("{}: transmitter {}", name(), transmitTuning);
    }

    @Override
    public Optional<Tuning> receiveTuning() {
        return Optional.ofNullable(reception).map(Reception::tuning);
    }

    @Override
    public int transmitBits() {
        return transmitBits;
    }

    @Override
    public int receiveBits() {
        return receiveBits;
    }

    @Override
    public double leadInS() {
        return transmission().output.leadInS();
    }

    @Override
    public long underruns() {
        return transmission == null ? 0 : transmission.output.underruns();
    }

    @Override
    public long pauses() {
        return transmission == null ? 0 : transmission.pauses();
    }

    /** Whether what is sent is resampled or shifted on its way to the converter. */
    public boolean retunesTransmission() {
        return !Retuner.isSameRate(settings.rateHz(), transmitRateHz())
                || settings.hardware().offsetHz() != 0;
    }

    /**
     * Refuses a burst that would clip at the converter, and sends nothing.
     *
     * @param source fills a buffer and says with how many samples; 0 at the end
     */
    public void refuseIfClipping(String sourceName, ToIntFunction<Samples> source) {
        Retuner retuner = newRetuner();
        Headroom headroom = newHeadroom(sourceName);
        Samples run = new Samples(Retuner.RUN);
        for (int count = source.applyAsInt(run); count > 0; count = source.applyAsInt(run)) {
            retuner.pass(run, count, headroom);
        }
        retuner.pass(ZEROS, retuner.memory(), headroom);
        headroom.refuseIfExceeded();
    }

    /** Makes {@link #transmit} refuse any samples that would clip, before they go out. */
    public void neverClip(String sourceName) {
        transmission().keepWithin(newHeadroom(sourceName));
    }

    @Override
    public long clippedSamples() {
        return reception == null ? 0 : reception.control.clippedSamples();
    }

    @Override
    public double automaticGainDb() {
        return settings.hardware().automaticGain() ? reception().control.gainDb() : 0;
    }

    @Override
    public double tuningOffsetHz() {
        return receiveSettings.hardware().offsetHz();
    }

    @Override
    public void noteFrame(double power) {
        reception().control.noteFrame(power);
    }

    @Override
    public void transmit(Samples frame, int count) {
        Transmission out = transmission();
        if (!inBurst && reception != null && !settings.simultaneous()) {
            reception.pause();
        }
        inBurst = true;
        out.send(frame, count);
    }

    /** Between bursts the transmitter is off, and there is nothing to do. */
    @Override
    public void idle(int count) {
        for (int done = 0; inBurst && done < count; done += ZEROS.capacity()) {
            transmit(ZEROS, Math.min(ZEROS.capacity(), count - done));
        }
    }

    @Override
    public void endTransmission() {
        if (inBurst) {
            idle(transmission().tailSamples());
            // A full-duplex radio listens as soon as the burst is out, since its transmitter may be slow to stop.
            transmission().finish(reception != null && reception.keepsStreaming ? reception::resume : null);
            inBurst = false;
            if (reception != null) {
                reception.resume();
            }
        }
    }

    @Override
    public synchronized void startReceiving(SampleListener listener) {
        if (closed) {
            throw RadioException.halted(name());
        }
        reception().start(listener);
    }

    @Override
    public void stopReceiving() {
        if (reception != null) {
            reception.stop();
        }
    }

    /** Waits less than a second for the driver. */
    @Override
    public void halt() {
        if (transmission != null) {
            boolean stopped = withinLimit(transmission.output::halt, HALT_WAIT_MS);
            LOG.debug("{}: transmitter {}", name(), stopped ? "halted" : "did not halt");
        }
    }

    @Override
    public boolean isRealTime() {
        return true;
    }

    @Override
    public void close() {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            // The hook is already running.
        }
        shutDown();
    }

    /**
     * Halts the transmitter, and closes the device: some radios power down, bias tee included, only on a close. If a thread
     * is stuck in the driver the device is left open, as it must not be freed under that thread.
     */
    private synchronized void shutDown() {
        if (closed) {
            return;
        }
        closed = true;
        if (transmission != null && !withinLimit(transmission.output::halt, HALT_WAIT_MS)) {
            System.err.println("lowcrest: " + device.name() + " did not stop and may still be transmitting; unplug it");
        } else if (reception == null || reception.stop()) {
            withinLimit(device::close, CLOSE_WAIT_MS);
        }
        LOG.debug("closed {}", name());
        if (transmission != null) {
            JobControl.remove(transmission);
            transmission.close();
        }
    }

    private static boolean withinLimit(Runnable action, long limitMs) {
        Thread thread = new Thread(action, "lowcrest-stopping");
        thread.setDaemon(true);
        thread.start();
        try {
            thread.join(limitMs);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return !thread.isAlive();
    }

    /** Null for a direction that has no carrier, and so is not opened. */
    private @Nullable Tuning tune(Direction direction, OptionalDouble carrierHz, RadioSettings wanted) {
        return carrierHz.isEmpty() ? null : TuningPlan.apply(device, direction, carrierHz.getAsDouble(), wanted);
    }

    private Retuner newRetuner() {
        return new Retuner(
                Direction.TRANSMIT,
                settings.rateHz(),
                transmitRateHz(),
                settings.hardware().offsetHz());
    }

    private Headroom newHeadroom(String sourceName) {
        return new Headroom(sourceName, transmitRateHz(), retunesTransmission());
    }

    private double transmitRateHz() {
        return transmitTuning().orElseThrow().rateHz();
    }

    private Transmission transmission() {
        return Objects.requireNonNull(transmission, "the radio was not opened to transmit");
    }

    private Reception reception() {
        return Objects.requireNonNull(reception, "the radio was not opened to receive");
    }
}
