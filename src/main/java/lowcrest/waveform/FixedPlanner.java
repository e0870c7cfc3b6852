package lowcrest.waveform;

import lowcrest.coding.bits.BigEndian;

/**
 * Gives every frame the same parameters, whatever the channel.
 *
 * @param code the parameters as one number, which is sent with its highest byte first
 * @param bytes how many bytes are sent; 0 where the code is the one that a frame without parameters has
 */
public record FixedPlanner(int code, int bytes, Loads loading) implements Planner {
    @Override
    public int plan(float[] subcarrierSnr, byte[] parameters) {
        BigEndian.write(parameters, 0, bytes, code);
        return bytes;
    }
}
