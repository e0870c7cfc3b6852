package lowcrest.radio.stream;

import java.util.concurrent.locks.LockSupport;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Radios;

/**
 * The sending end of a pipe to another program, which is the air. The pipe's reader sets the pace, and the node's clock is the
 * samples that pass, so that program may run at any speed. The receiving end is a recording on standard input, which a
 * {@link ReplayRadio} reads as it comes.
 */
public final class PipeRadio extends WritingRadio {
    /** So many zeros follow each frame at once, which push it through the buffers of the programs downstream. */
    private static final int FLUSH_SAMPLES = 1 << 16;

    private final double rateHz;
    private final boolean writesWhileIdle;
    private long idleSamples;

    public PipeRadio(RadioSettings settings) {
        super(settings.pipe()
                .orElseThrow(() -> new BadInput("a pipe is a radio only for send and receive; name " + Radios.usage()))
                .sink());
        rateHz = settings.rateHz();
        writesWhileIdle = settings.pipe().orElseThrow().hasFeedback();
    }

    @Override
    public void transmit(Samples frame, int count) {
        idleSamples = 0;
        super.transmit(frame, count);
    }

    /**
     * A longer silence passes no faster than real time, so that it neither fills a core nor runs out the link's timeout. With no
     * feedback nobody is waited for, and its zeros are left out.
     */
    @Override
    public void idle(int count) {
        boolean flushing = idleSamples < FLUSH_SAMPLES;
        idleSamples += count;
        if (!flushing) {
            LockSupport.parkNanos(Math.round(1e9 * count / rateHz));
        }
        if (flushing || writesWhileIdle) {
            super.idle(count);
        }
    }
}
