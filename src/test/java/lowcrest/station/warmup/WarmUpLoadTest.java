package lowcrest.station.warmup;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import lowcrest.modem.ReceiveChain;
import lowcrest.waveform.Profile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WarmUpLoadTest {
    @ParameterizedTest
    @ValueSource(doubles = {6250, 25e3, 200e3, 2e6, 5e6})
    void theRoughFramesReachFastFadingRefiningAndErasure(double widthHz) {
        Profile profile = Profile.ofWidth(widthHz, 915e6);
        Set<String> reached = new TreeSet<>();
        ReceiveChain receiver = ReceiveChain.withoutHarq(profile, frame -> {
            if (frame.passes > 0 && frame.channel.dopplerHz * profile.blockS() > 0.02) {
                reached.add("tracked from decisions");
            }
            if (frame.bursts.share > 0) {
                reached.add("erased");
            }
        });
        WarmUpLoad.Drill drill = WarmUpLoad.roughFrames(profile, receiver);
        IntStream.range(0, 24).forEach(drill.step());
        assertEquals(Set.of("erased", "tracked from decisions"), reached);
    }
}
