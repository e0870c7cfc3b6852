package lowcrest.radio.soapy;

import lowcrest.dsp.Samples;
import lowcrest.radio.Device;
import lowcrest.radio.Retuner;

/** A SoapySDR device's receiver. Timeouts and overflows are not fatal. */
final class SoapyInput implements Device.Input {
    private final SoapyStream stream;

    private final Samples rest = new Samples(Retuner.RUN);
    private long overruns;
    private long read;
    /** What had been read when the stream's status was last asked for. */
    private long asked;

    SoapyInput(SoapyStream stream) {

        this.stream = stream;
    }

    @Override
    public void start() {
        stream.activate();
    }

    @Override
    public int read(Samples out) {
        if (read - asked >= stream.mtu && stream.device.driver.does(Driver.Habit.OVERRUNS_IN_STATUS)) {
            asked = read;
            int status = stream.status();
            // The second stands for packets lost on the bus.
            if (status == SoapyStreaming.OVERFLOW || status == SoapyStreaming.TIME_ERROR) {
                overruns++;
                return GAP;
            }
        }
        int count = stream.read(out);
        if (count == SoapyStreaming.OVERFLOW || count == SoapyStreaming.CORRUPTION) {
            overruns++;
            return GAP;
        } else if (count < 0 && count != SoapyStreaming.TIMEOUT) {
            throw stream.device.lost();
        }
        read += Math.max(0, count);
        return Math.max(0, count);
    }

    @Override
    public void stop() {
        // Stopped inside a buffer, the HackRF module miscounts its queue after the next start, and overflows for good.
        while (stream.device.driver.does(Driver.Habit.WHOLE_BUFFERS) && read % stream.mtu != 0 && read(rest) > 0) {
            // The rest of that buffer is already here.
        }
        read = 0;
        asked = 0;
        stream.device.check(stream.deactivate());
    }

    @Override
    public long overruns() {
        return overruns;
    }

    @Override
    public int bufferSamples() {
        return stream.mtu;
    }
}
