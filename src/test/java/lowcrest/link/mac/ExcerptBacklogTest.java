package lowcrest.link.mac;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import lowcrest.link.wire.ExcerptMessage;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExcerptBacklogTest {
    private static final Profile PROFILE = Profile.DEFAULT;

    private final ExcerptBacklog backlog = new ExcerptBacklog(PROFILE);
    private final byte[] message = new byte[ExcerptMessage.MAX_BYTES];

    @Test
    void theNewestGoFirstAndTheOldestAreDropped() {
        for (int n = 0; n < 100; n++) {
            backlog.add(new byte[] {(byte) n}, 1);
        }
        List<Integer> order = new ArrayList<>();
        while (backlog.poll(message) > 0) {
            order.add((int) message[0]);
        }
        assertEquals(IntStream.range(0, 48).mapToObj(n -> 99 - n).toList(), order);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.02, 0.3, 1.2})
    void theyTakeATenthOfTheAirHoweverOftenItIsFree(double gapS) {
        int frameSamples = (int) PROFILE.samples(0.004);
        long spent = 0;
        for (long now = 0; now < PROFILE.samples(60); now += PROFILE.samples(gapS)) {
            for (int n = 0; n < 48; n++) {
                backlog.add(message, 1);
            }
            while (backlog.isDue(now) && backlog.poll(message) > 0) {
                backlog.spend(now, frameSamples);
                spent += frameSamples;
            }
        }
        assertEquals(0.1, (double) spent / PROFILE.samples(60), 0.005);
    }
}
