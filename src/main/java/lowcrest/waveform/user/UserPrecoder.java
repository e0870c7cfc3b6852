package lowcrest.waveform.user;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.spi.BlockPrecoder;
import lowcrest.spi.WaveformProvider;
import lowcrest.waveform.PrecodedWaveform;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;

/** Another project's transform. What the equaliser and the policy need to know of it comes from its {@link Footprint}. */
public final class UserPrecoder extends PrecodedWaveform {
    private final BlockPrecoder transform;
    private final Footprint footprint;
    private final float[] scratch;

    private UserPrecoder(Profile profile, BlockPrecoder transform, Footprint footprint) {
        super(profile, /* spreadsAlike= */ footprint.isEven());
        this.transform = transform;
        this.footprint = footprint;
        scratch = new float[subcarriers];
    }

    /** Makes its waveforms. Each size is measured once. */
    public static Function<Profile, Waveform> factory(WaveformProvider provider) {
        Map<Integer, Footprint> footprints = new ConcurrentHashMap<>();
        return profile -> {
            int subcarriers = profile.subcarriers();
            BlockPrecoder transform;
            try {
                transform = provider.precoder(subcarriers);
            } catch (IllegalArgumentException refused) {
                throw new BadInput(
                        "the waveform " + provider.name() + " refuses " + subcarriers + " subcarriers: "
                                + refused.getMessage(),
                        refused);
            }
            Footprint footprint =
                    footprints.computeIfAbsent(subcarriers, size -> new Footprint(provider.name(), transform, size));
            return new UserPrecoder(profile, transform, footprint);
        };
    }

    @Override
    protected void spread(Samples block) {
        transform.spread(block.re, block.im);
    }

    @Override
    protected void despread(Samples block) {
        transform.despread(block.re, block.im);
    }

    @Override
    protected void averageOverSymbols(float[] values) {
        footprint.average(values, scratch);
    }

    @Override
    public int bandAt(int subcarrier) {
        return footprint.bandAt(subcarrier);
    }
}
