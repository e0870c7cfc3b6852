package lowcrest.radio.hardware;

import static lowcrest.radio.hardware.FakeReceiver.RATE_HZ;
import static lowcrest.radio.hardware.FakeReceiver.SILENT;
import static lowcrest.radio.hardware.FakeReceiver.START_DB;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import lowcrest.radio.RadioPair;
import lowcrest.radio.RadioSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The automatic gain in a band that others use too. */
@Timeout(60)
class AutomaticGainTest {
    private static final RadioSettings LINK =
            RadioPair.Role.RECEIVER.settings(RATE_HZ, RATE_HZ / 4, 915e6, RadioSettings.Hardware.DEFAULTS);

    private final FakeReceiver device = new FakeReceiver();

    @Test
    void junkAtAStreamsStartMovesNothing() throws Exception {
        device.junkS = 0.002;
        assertEquals(0, device.receive(LINK, 1));
        assertEquals(List.of(), device.gainsDb);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 0.1, 0.4})
    void othersBurstsAmongFramesMoveNothing(double burstS) throws Exception {
        device.frames = timeS -> -20;
        device.others = bursts(0.9, burstS, 15);
        device.receive(LINK, 10);
        assertEquals(List.of(), device.gainsDb);
    }

    /** Its samples are not measured, so the noise after it is all that is known of the level. */
    @Test
    void aFrameAmongAStreamsFirstSamplesRaisesTheGainByItsOwnLevel() throws Exception {
        device.noiseDbfs = -56;
        device.frames = timeS -> timeS < 0.01 || timeS > 0.1 ? -38 : SILENT;
        assertEquals(0, device.receive(LINK, 1));
        assertEquals(START_DB + 20, device.gainDb(), 1);
    }

    @Test
    void othersBurstsMoveNothingOnceTheFramesPause() throws Exception {
        device.frames = timeS -> timeS < 3 || timeS > 12 ? -20 : SILENT;
        device.others = bursts(0.9, 0.05, 15);
        device.receive(LINK, 14);
        assertEquals(List.of(), device.gainsDb);
    }

    /** The first could be a loud sender's. Frequent ones must not keep the receiver deaf, nor rare ones move its gain twice each. */
    @ParameterizedTest
    @ValueSource(doubles = {0.5, 7})
    void burstsThatBringNoFramesCutTheGainOnlyForAWhile(double periodS) throws Exception {
        device.others = bursts(periodS, 0.02, 5);
        device.receive(LINK, 4 * periodS + 8);
        assertTrue(device.gainsDb.size() <= 3 && device.gainsDb.get(0) < START_DB - 13, device.gainsDb.toString());
        assertEquals(START_DB, device.gainDb(), 4);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-35, 12})
    void aSenderThatStartsInASharedBandIsStillFollowed(double levelDbfs) throws Exception {
        device.noiseDbfs = -43;
        device.others = bursts(0.5, 0.02, 5);
        device.frames = timeS -> timeS > 9 && timeS % 0.1 < 0.02 ? levelDbfs : SILENT;
        device.receive(LINK, 14);
        assertEquals(-18, levelDbfs + device.gainDb() - START_DB, 8, device.gainsDb.toString());
    }

    @Test
    void whatNeverPausesMustFitTheConverter() throws Exception {
        device.frames = timeS -> -20;
        device.others = timeS -> timeS > 2 ? 12 : SILENT;
        device.receive(LINK, 5);
        assertTrue(12 + device.gainDb() - START_DB < -9, device.gainsDb.toString());
    }

    @Test
    void aRecorderKeepsEveryBurstUnclipped() throws Exception {
        device.others = bursts(0.5, 0.02, 5);
        device.receive(
                RadioSettings.raw(
                        RATE_HZ, OptionalDouble.empty(), OptionalDouble.of(915e6), RadioSettings.Hardware.DEFAULTS),
                10);
        assertTrue(5 + device.gainDb() - START_DB < -9, device.gainsDb.toString());
    }

    /** Each ends its period. */
    private static DoubleUnaryOperator bursts(double periodS, double lengthS, double levelDbfs) {
        return timeS -> timeS % periodS > periodS - lengthS ? levelDbfs : SILENT;
    }
}
