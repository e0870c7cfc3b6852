package lowcrest.modem;

import lowcrest.coding.Code;
import lowcrest.coding.LoadingFormat;
import lowcrest.coding.bits.Crc32;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.estimate.PhaseTracker;
import lowcrest.frame.read.FrameReader;
import lowcrest.frame.read.FrameScanner;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import org.jspecify.annotations.Nullable;

/** Raw samples to frames of soft bits. It is told the profile, and finds everything else in the samples. */
public final class Demodulator {
    /** Lends the frames to be filled, one at a time. */
    public interface Output {
        ReceivedFrame claim();

        /** Hands over the frame last claimed. */
        void publish();

        /** What to fill in for the frame last claimed, if anything. */
        default @Nullable FrameDetail detail() {
            return null;
        }
    }

    private final Waveform[] waveforms;
    private final Output output;
    private final Excerpts.Cutter cutter;
    private final boolean longBlocks;
    final FrameScanner scanner;
    private final LoadingFormat loadingFormat = new LoadingFormat();

    Demodulator(Profile profile, Output output) {
        this.output = output;
        cutter = new Excerpts.Cutter(profile);
        longBlocks = PhaseTracker.isLongBlock(profile.blockS());
        waveforms = WaveformKind.instances(profile);
        scanner = new FrameScanner(profile, new Listener());
    }

    private final class Listener implements FrameScanner.Listener {
        @Override
        public void frame(FrameReader reader) {
            ReceivedFrame frame = claim(reader.header(), reader.start());
            frame.endSample = reader.end();
            frame.carrierOffsetHz = reader.carrierOffsetHz();
            frame.clockOffsetPpm = reader.clockOffsetPpm();
            reader.describeChannel(frame.channel);
            FrameDetail detail = output.detail();
            reader.keepSymbolsIn(detail == null ? null : detail.symbols);
            frame.status = demodulate(reader, frame);
            frame.bursts.copy(reader.bursts());
            cutter.cut(reader, frame.excerpts);
            if (detail != null) {
                fill(detail, reader, frame);
            }
            output.publish();
        }

        private void fill(FrameDetail detail, FrameReader reader, ReceivedFrame frame) {
            detail.whole = reader.isWhole();
            detail.demodulated = frame.status == ReceivedFrame.Status.DEMODULATED;
            if (detail.demodulated && frame.mode != null) {
                detail.symbolCount =
                        reader.payloadSymbols(waveforms[frame.mode.waveform().index()]);
                reader.readSamples(detail.samples);
                for (int n = 0; n < frame.softBits; n++) {
                    detail.decisions[n] = (byte) (Float.floatToRawIntBits(frame.soft[n]) >>> 31);
                }
            }
        }

        @Override
        public void cutShort(FrameHeader header, long start) {
            ReceivedFrame frame = claim(header, start);
            frame.endSample = start;
            frame.status = ReceivedFrame.Status.CUT_SHORT;
            output.publish();
        }

        private ReceivedFrame claim(FrameHeader header, long start) {
            ReceivedFrame frame = output.claim();
            frame.header.unpack(header.packed());
            frame.header.longPreamble = header.longPreamble;
            frame.mode = Mode.of(header);
            frame.clipping = Clipping.ofId(header.waveformId);
            frame.startSample = start;
            frame.softBits = 0;
            frame.bursts.clear();
            frame.excerpts.present = 0;
            frame.observation.count = 0;
            frame.passes = 0;
            frame.combined = false;
            frame.lack = Double.NaN;
            return frame;
        }

        private ReceivedFrame.Status demodulate(FrameReader reader, ReceivedFrame frame) {
            Mode mode = frame.mode;
            if (frame.header.payloadBytes == 0) {
                return ReceivedFrame.Status.GOOD;
            }
            if (mode == null) {
                return ReceivedFrame.Status.UNKNOWN_MODE;
            }
            Waveform waveform = waveforms[mode.waveform().index()];
            if (!reader.readParameters(frame.parameters)
                    || (mode.isLoaded() && !takeLoading(frame))
                    || !waveform.configure(frame.parameters, frame.header.parameterBytes)
                    || (mode.isLoaded() && waveform.symbols(1) % frame.loading.subcarriers() != 0)) {
                return ReceivedFrame.Status.CORRUPT;
            }
            waveform.useModulation(mode.modulation());
            CarrierClipping projected = CarrierClipping.of(frame.header);
            waveform.expectClipping(
                    projected == null ? 1 : projected.gainOverTraining(),
                    projected == null ? 0 : projected.distortion());
            frame.observation.hasResponses =
                    reader.fadesFast() && mode.waveform().isMulticarrier();
            boolean increment = frame.header.follows >= 0;
            boolean refinable = mode.code().isIterative()
                    && !increment
                    && (waveform.canceller() != null
                            || frame.clipping != Clipping.NONE
                            || frame.observation.hasResponses
                            || longBlocks);
            reader.expectClipping(frame.clipping.gain, frame.clipping.distortion);
            int bits = reader.readPayload(
                    waveform,
                    mode.isLoaded() ? frame.loading : mode.modulation(),
                    frame.soft,
                    refinable ? frame.observation : null);
            int bytes = frame.header.payloadBytes + Crc32.BYTES;
            if (bits
                    < (mode.code().isRateless()
                            ? Byte.SIZE * bytes
                            : mode.code().codedBits(bytes))) {
                return ReceivedFrame.Status.CORRUPT;
            }
            if (mode.code().isRateless() && !increment) {
                frame.mode = mode.with(Code.nr((double) Byte.SIZE * bytes / bits));
            }
            frame.softBits = bits;
            return ReceivedFrame.Status.DEMODULATED;
        }

        /** Takes it off the front of the parameters; false if it is malformed. */
        private boolean takeLoading(ReceivedFrame frame) {
            FrameHeader header = frame.header;
            header.loadingBytes = loadingFormat.read(frame.parameters, header.parameterBytes, frame.loading);
            header.parameterBytes -= header.loadingBytes;
            System.arraycopy(frame.parameters, header.loadingBytes, frame.parameters, 0, header.parameterBytes);
            return header.loadingBytes > 0;
        }
    }
}
