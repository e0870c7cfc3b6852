package lowcrest.recording.format;

import java.util.Arrays;

/**
 * Where one signal lies in an array from NumPy or MATLAB. Time runs along the longer side, and the shorter holds complex
 * channels, or real ones in pairs. Indices count elements in the order of storage.
 *
 * @param step from one sample to the next
 * @param first the first sample's element, or its I
 * @param toQ from I's element to Q's; 0 in a complex array
 */
public record ArrayShape(long samples, long step, long first, long toQ) {
    public static ArrayShape of(Request request, long[] dimensions, boolean complex, boolean columnMajor) {
        long[] sides = Arrays.stream(dimensions).filter(side -> side != 1).toArray();
        if (sides.length > 2) {
            throw request.refusal("holds an array of " + sides.length + " dimensions; save one signal as a vector");
        }
        long rows = sides.length > 0 ? sides[0] : 1;
        long columns = sides.length > 1 ? sides[1] : 1;
        if (columns == 1 && !complex && request.wantsInterleaved()) {
            if (rows % 2 != 0) {
                request.warnOfSplitSample();
            }
            return new ArrayShape(rows / 2, 2, 0, 1);
        }
        boolean downRows = rows >= columns || rows == 0;
        long samples = downRows ? rows : columns;
        long channels = downRows ? columns : rows;
        boolean planar = downRows == columnMajor;
        long toNextChannel = planar ? samples : 1;
        long channel = request.channel(channels, complex) * (complex ? 1L : 2L);
        return new ArrayShape(samples, planar ? 1 : channels, channel * toNextChannel, complex ? 0 : toNextChannel);
    }
}
