package lowcrest.waveform.awpm;

import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.waveform.ChannelTrack;
import lowcrest.waveform.FixedPlanner;
import lowcrest.waveform.Loads;
import lowcrest.waveform.Planner;
import lowcrest.waveform.Profile;
import lowcrest.waveform.SoftCanceller;
import lowcrest.waveform.Waveform;
import lowcrest.waveform.WaveformSettings;
import org.jspecify.annotations.Nullable;

/** SC-FDE: one leaf, or a {@link RolledOffCarrier} if the parameters are a roll-off, as one byte of hundredths. */
public final class SingleCarrier implements Waveform {
    public static final String USAGE = "rolloff=0";

    private final Profile profile;
    private final Waveform plain;
    private Waveform current;
    private int hundredths;

    public SingleCarrier(Profile profile) {
        this.profile = profile;
        plain = PacketPrecoder.singleCarrier(profile);
        current = plain;
    }

    public static Planner planner(WaveformSettings settings) {
        double rolloff = settings.number("rolloff", 0);
        long hundredths = Math.round(100 * rolloff);
        if (!(rolloff >= 0 && rolloff <= 1 && Math.abs(100 * rolloff - hundredths) < 1e-6)) {
            throw new BadInput("rolloff must be from 0 to 1, in steps of 0.01; got " + rolloff);
        }
        return hundredths == 0 ? Planner.NONE : new FixedPlanner((int) hundredths, 1, Loads.NEVER);
    }

    @Override
    public boolean configure(byte[] parameters, int length) {
        int wanted = length == 0 ? 0 : parameters[0] & 0xFF;
        if (length > 1 || wanted > 100) {
            return false;
        }
        if (wanted != hundredths) {
            hundredths = wanted;
            current = wanted == 0 ? plain : new RolledOffCarrier(profile, wanted / 100.0);
        }
        return true;
    }

    @Override
    public int symbols(int blocks) {
        return current.symbols(blocks);
    }

    @Override
    public double symbolEnergy() {
        return (double) profile.subcarriers() / symbols(1);
    }

    @Override
    public void modulate(Samples symbols, int blocks, Samples out, int at) {
        current.modulate(symbols, blocks, out, at);
    }

    @Override
    public void demodulate(
            Samples in, int at, int blocks, ChannelTrack channel, Modulation modulation, SoftSymbols symbols) {
        current.demodulate(in, at, blocks, channel, modulation, symbols);
    }

    @Override
    public int predictSnr(float[] subcarrierSnr, float[] symbolSnr) {
        return current.predictSnr(subcarrierSnr, symbolSnr);
    }

    @Override
    public @Nullable SoftCanceller canceller() {
        return current.canceller();
    }

    @Override
    public int bandAt(int subcarrier) {
        return profile.subcarriers();
    }
}
