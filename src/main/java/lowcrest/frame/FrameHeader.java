package lowcrest.frame;

import java.util.List;
import lowcrest.coding.Code;
import lowcrest.coding.bits.BigEndian;
import lowcrest.coding.bits.Crc16;

/**
 * Says how a frame's payload is made. It is mutable because it lives in reused ring slots. On the air, in bits:
 *
 * <pre>
 *   1 excerpts   2 version   16 link id    12 frame number   6 waveform   3 modulation   4 code   4 training spacing   10 parameter bytes   2 log₂ parameter repeats
 *  11 payload blocks   15 payload bytes   2 turn   16 CRC
 * </pre>
 *
 * An increment has the code 9, and in place of its payload bytes the number of the frame that it {@link #follows}.
 *
 * <p>Version 1 never asks for excerpts, and differs only in giving the code five bits and the spacing three.
 */
public final class FrameHeader {
    /** Whose the air is after this frame, in the order of the values on the air. */
    public enum Turn {
        /** Still the sender's. */
        KEEP,
        /** The receiver's, to reply in. */
        YIELD,
        /** Nobody's: the sender has finished. */
        CLOSE,
        /** This frame is itself part of a reply. */
        REPLY
    }

    static final int VERSION = 2;
    public static final int FRAME_NUMBERS = 1 << 12;
    public static final int LINK_IDS = 1 << 16;
    public static final int WAVEFORM_IDS = 1 << 6;
    public static final int MAX_PARAMETER_BYTES = (1 << 10) - 1;
    public static final int MAX_PAYLOAD_BYTES = (1 << 15) - 1;
    public static final int MAX_TRAINING_SPACING = 1 << 7;

    /** The training spacings that a header can name, in the order of their values on the air. */
    public static final List<Integer> TRAINING_SPACINGS =
            List.of(1, 2, 4, 8, 16, 32, 64, 128, 3, 5, 6, 10, 12, 24, 48, 96);

    static final int MAX_PAYLOAD_BLOCKS = (1 << 11) - 1;
    /** Each turn, at its value on the air. */
    public static final List<Turn> TURNS = List.of(Turn.values());

    private static final int INCREMENT_CODE_ID = 9;
    private static final int FIELD_BYTES = 11;
    public static final int BYTES = FIELD_BYTES + Crc16.BYTES;

    public int linkId;
    /** Counts the sender's frames, modulo {@link #FRAME_NUMBERS}, and seeds the payload's scrambler. */
    public int frameNumber;

    public int waveformId;
    public int modulationId;
    public int codeId;
    /** Blocks between two training blocks: one of {@link #TRAINING_SPACINGS}. */
    public int trainingSpacing = 1;

    /** The waveform's own. The field on the air also counts the loading's, and is unpacked to here whole. */
    public int parameterBytes;

    /** The length of the loading, which goes ahead of the waveform's parameters. */
    public int loadingBytes;
    /** How often the parameters' codeword is sent at least: 1, 2, 4 or 8. */
    public int parameterRepeats = 1;

    public int payloadBlocks;
    /** Without the CRC. Zero makes the frame a probe, which ends after the header's training. */
    public int payloadBytes;

    /**
     * For an increment, which holds only further parity of an NR payload, the frame number of that payload's last sending; otherwise −1.
     * An increment does not tell its payload bytes, and is unpacked with 1.
     */
    public int follows = -1;

    public Turn turn = Turn.KEEP;

    /** Whether the sender wants to be told how this frame was heard, to learn its amplifier. */
    public boolean wantsExcerpts;

    /** Whether the frame starts with a {@link LongSync}, and has a long header. The frame shows this by itself, so it is no field. */
    public boolean longPreamble;

    private final byte[] packed = new byte[BYTES];
    private int bit;

    /** The header as last packed or unpacked, CRC included. */
    public byte[] packed() {
        return packed;
    }

    /** All that the parameter blocks carry. */
    int sideBytes() {
        return loadingBytes + parameterBytes;
    }

    public void pack() {
        bit = 0;
        put(wantsExcerpts ? 1 : 0, 1);
        put(VERSION, 2);
        put(linkId, 16);
        put(frameNumber, 12);
        put(waveformId, 6);
        put(modulationId, 3);
        put(follows < 0 ? codeId : INCREMENT_CODE_ID, 4);
        put(spacingId(), 4);
        put(sideBytes(), 10);
        put(Integer.numberOfTrailingZeros(parameterRepeats), 2);
        put(payloadBlocks, 11);
        put(follows < 0 ? payloadBytes : follows, 15);
        put(TURNS.indexOf(turn), 2);
        Crc16.append(packed, FIELD_BYTES);
    }

    /** Takes the fields from {@code bytes}; false if the CRC or the version is wrong. */
    public boolean unpack(byte[] bytes) {
        System.arraycopy(bytes, 0, packed, 0, BYTES);
        bit = 0;
        boolean asks = take(1) == 1;
        int version = take(2);
        if (!Crc16.matches(packed, FIELD_BYTES) || version < (asks ? 2 : 1) || version > VERSION) {
            return false;
        }
        wantsExcerpts = asks;
        linkId = take(16);
        frameNumber = take(12);
        waveformId = take(6);
        modulationId = take(3);
        codeId = take(version == 1 ? 5 : 4);
        trainingSpacing = TRAINING_SPACINGS.get(take(version == 1 ? 3 : 4));
        parameterBytes = take(10);
        loadingBytes = 0;
        parameterRepeats = 1 << take(2);
        payloadBlocks = take(11);
        payloadBytes = take(15);
        turn = TURNS.get(take(2));
        follows = -1;
        if (codeId == INCREMENT_CODE_ID && version > 1 && payloadBytes < FRAME_NUMBERS) {
            follows = payloadBytes;
            payloadBytes = 1;
            codeId = Code.NR.id();
        }
        return true;
    }

    private int spacingId() {
        int id = 0;
        while (TRAINING_SPACINGS.get(id) != trainingSpacing) {
            id++;
        }
        return id;
    }

    private void put(int value, int width) {
        for (int n = width - 1; n >= 0; n--) {
            BigEndian.setBit(packed, bit++, (value >> n) & 1);
        }
    }

    private int take(int width) {
        int value = 0;
        for (int n = 0; n < width; n++) {
            value = (value << 1) | BigEndian.bit(packed, bit++);
        }
        return value;
    }
}
