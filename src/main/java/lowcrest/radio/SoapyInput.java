package lowcrest.radio;

import lowcrest.dsp.Samples;

/** A SoapySDR device's receiver. Timeouts and overflows are not fatal. */
final class SoapyInput implements Device.Input {
    private final SoapyStream stream;
    private long overruns;

    SoapyInput(SoapyStream stream) {
        this.stream = stream;
    }

    @Override
    public void start() {
        stream.activate();
    }

    @Override
    public int read(Samples out) {
        int count = stream.read(out);
        if (count == SoapyStreaming.OVERFLOW || count == SoapyStreaming.CORRUPTION) {
            overruns++;
            return GAP;
        } else if (count < 0 && count != SoapyStreaming.TIMEOUT) {
            throw RadioException.lost(stream.device.name());
        }
        return Math.max(0, count);
    }

    @Override
    public void stop() {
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
