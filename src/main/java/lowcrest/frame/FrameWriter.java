package lowcrest.frame;

import java.util.Arrays;
import lowcrest.coding.ChannelCoder;
import lowcrest.coding.Constellations;
import lowcrest.coding.Loading;
import lowcrest.coding.LoadingFormat;
import lowcrest.coding.Mapper;
import lowcrest.coding.bits.Crc16;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.waveform.BlockModem;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;

/** Builds a frame's samples, at unit power. */
public final class FrameWriter {
    private final int subcarriers;
    private final Samples sync;
    private final Samples longSync;
    private final Training training;
    private final BlockModem modem;
    private final Waveform control;
    private final ChannelCoder controlCoder;
    private final byte[] controlBytes = new byte[ControlCoder.MAX_BYTES];
    private final byte[] controlBits;
    private final LoadingFormat loadingFormat = new LoadingFormat();
    private final Samples symbols;
    private final int blockSamples;
    private final Samples nextRise;

    public FrameWriter(Profile profile) {
        subcarriers = profile.subcarriers();
        blockSamples = profile.blockSamples();
        nextRise = new Samples(profile.crossfadeSamples());
        sync = SyncField.synthesise(profile);
        longSync = LongSync.suits(profile) ? LongSync.synthesise(profile) : sync;
        training = new Training(subcarriers);
        modem = new BlockModem(profile);
        control = ControlCoder.waveform(profile);
        controlCoder = ControlCoder.coder(profile);
        controlBits = new byte[ControlCoder.maxBits(profile)];
        symbols = new Samples(Waveform.maxSymbols(profile, FrameLayout.maxSegmentBlocks(profile)));
    }

    /**
     * Writes {@code layout.samples()} samples.
     *
     * @param header already packed
     * @param waveform already configured with {@code parameters}, to which its choices are added
     * @param payloadBits enough to fill the payload's symbols
     */
    public void write(
            FrameHeader header,
            FrameLayout layout,
            byte[] parameters,
            Waveform waveform,
            Constellations constellations,
            byte[] payloadBits,
            Samples out) {
        Samples field = header.longPreamble ? longSync : sync;
        field.copyTo(0, out, 0, field.capacity());
        writeTraining(0, layout, out);
        int headerSymbols = encodeControl(header.packed(), FrameHeader.BYTES, layout.headerBlocks());
        writeControl(headerSymbols, 0, layout.headerBlocks(), out, layout.segmentStart(0));
        writeTraining(1, layout, out);

        waveform.useModulation(constellations.densest());
        int payloadSymbols = layout.payloadSymbols(waveform);
        for (int segment = 1, payloadAt = 0; segment < layout.segments(); segment++) {
            out.clear(layout.segmentStart(segment) + nextRise.capacity(), layout.controlBlocks(segment) * blockSamples);
            int blocks = layout.payloadBlocks(segment);
            if (blocks > 0) {
                constellations.map(payloadBits, payloadSymbols, payloadAt, waveform.symbols(blocks), symbols);
                waveform.modulate(symbols, blocks, out, layout.payloadStart(segment));
                payloadAt += waveform.symbols(blocks);
            }
            writeTraining(segment + 1, layout, out);
            if (blocks > 0) {
                waveform.meetNextBlock(out);
            }
        }
        if (constellations instanceof Loading loading) {
            loadingFormat.write(loading, controlBytes);
        }
        if (header.sideBytes() > 0) {
            waveform.writeChoices(parameters);
            System.arraycopy(parameters, 0, controlBytes, header.loadingBytes, header.parameterBytes);
            writeParameters(header.sideBytes(), layout, out);
        }
    }

    /** They go ahead of the payload but may tell of it, so they are written last, into the silence left for them. */
    private void writeParameters(int length, FrameLayout layout, Samples out) {
        Crc16.append(controlBytes, length);
        int total = encodeControl(controlBytes, length + Crc16.BYTES, layout.parameterBlocks());
        for (int segment = 1, done = 0; done < total; segment++) {
            int blocks = layout.controlBlocks(segment);
            int end = layout.payloadStart(segment);
            out.copyTo(end, nextRise, 0, nextRise.capacity());
            writeControl(total, done, blocks, out, layout.segmentStart(segment));
            Arithmetic.addScaled(nextRise, 0, 1, out, end, nextRise.capacity());
            done += control.symbols(blocks);
        }
    }

    private int encodeControl(byte[] bytes, int length, int blocks) {
        int count = control.symbols(blocks);
        controlCoder.encode(
                ControlCoder.CODE,
                bytes,
                length,
                ControlCoder.SCRAMBLER_SEED,
                controlBits,
                count * ControlCoder.MODULATION.bits());
        return count;
    }

    private void writeControl(int planeSize, int first, int blocks, Samples out, int at) {
        Mapper.map(ControlCoder.MODULATION, controlBits, planeSize, first, control.symbols(blocks), symbols);
        control.modulate(symbols, blocks, out, at);
    }

    private void writeTraining(int index, FrameLayout layout, Samples out) {
        Arrays.fill(symbols.re, 0, subcarriers, 1);
        Arrays.fill(symbols.im, 0, subcarriers, 0);
        training.multiply(index, symbols);
        modem.synthesise(symbols, out, layout.trainingStart(index));
    }
}
