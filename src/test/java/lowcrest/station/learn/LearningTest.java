package lowcrest.station.learn;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import lowcrest.amplifier.Converter;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.amplifier.SimulatedAmplifier;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.amplifier.TrueEmission;
import lowcrest.dsp.Samples;
import lowcrest.frame.FrameLayout;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole links that learn their amplifier, judged by what the true one emits. */
@Tag("on-25")
class LearningTest {
    private static final String LEARN = "pa=learn waveform=gmc ";

    private static void assertHeld(LearningRun run) {
        assertTrue(run.truth().aclrDb() >= 40, "ACLR " + run.truth().aclrDb());
        assertTrue(
                run.truth().worstAclrDb() >= 39,
                "in the worst 100 ms " + run.truth().worstAclrDb());
    }

    @Test
    void itKeepsTheLimitAndComesWithinADecibelOfASenderThatIsTold() throws IOException {
        String air = "true-pa=rapp:p=2,phase=10 snr=25 channel=etu doppler=5";
        LearningRun learnt = LearningRun.of(2, LEARN + air);
        LearningRun told = LearningRun.of(0.5, "pa=rapp:p=2,phase=10 tolerance=0 waveform=gmc " + air);
        assertHeld(learnt);
        assertEquals(told.truth().backoffDb() + 0.5, learnt.truth().backoffDb(), 0.5);
    }

    @Test
    @Tag("slow")
    void aWeakLinkPaysLittleForAMemoryThatIsNotThere() throws IOException {
        LearningRun learnt = LearningRun.of(4, "pa=learn true-pa=rapp:p=3 snr=10");
        LearningRun told = LearningRun.of(0.3, "pa=rapp:p=3 true-pa=rapp:p=3 tolerance=0 snr=10");
        assertHeld(learnt);
        assertEquals(told.truth().backoffDb() + 0.5, learnt.truth().backoffDb(), 0.5);
    }

    @Test
    void oneSeedGivesOneResult() throws IOException {
        String options = LEARN + "true-pa=rapp peak-snr=25";
        assertEquals(
                LearningRun.of(0.25, options).truth().aclrDb(),
                LearningRun.of(0.25, options).truth().aclrDb());
    }

    @ParameterizedTest
    @Tag("slow")
    @ValueSource(ints = {-1, 1})
    void halfASecondAfterAStepTheLimitHoldsAgain(int stepDb) throws IOException {
        TrueAmplifier stepped = new TrueAmplifier(new RappAmplifier(0.5, 2), new TrueAmplifier.Drift(stepDb, 0, 0));
        SimulatedAmplifier after = new SimulatedAmplifier(stepped, Converter.IDEAL, 8e6, 4, /* metered= */ true);
        Samples emitted = new Samples(FrameLayout.maxSamples(Profile.DEFAULT));
        LearningRun run = LearningRun.of(
                2.2, LEARN + "true-pa=rapp snr=25 pa-drift=" + stepDb + ":0:1.3s", timeS -> true, frame -> {
                    if (frame.startSample > 1.8 * 8e6) {
                        after.amplify(frame.samples, frame.sampleCount(), emitted);
                    }
                });
        TrueEmission later = after.emission().orElseThrow();
        assertTrue(
                later.worstAclrDb() >= 40,
                "ACLR " + later.worstAclrDb() + ", after " + run.truth().worstAclrDb());
        assertTrue(later.backoffDb() < 8, "back-off " + later.backoffDb());
    }

    @Test
    @Tag("slow")
    void itHoldsWhileTheAmplifierDriftsAndFeedbackStops() throws IOException {
        assertHeld(LearningRun.of(
                3.8,
                LEARN + "true-pa=rapp:p=3 snr=25 pa-drift=-1.5:10s",
                timeS -> timeS < 1.2 || timeS > 3.2,
                frame -> {}));
    }

    @ParameterizedTest
    @Tag("slow")
    @ValueSource(
            strings = {
                "interference=impulses:rate=600,length=250us sir=-10",
                "interference=tone sir=0",
                "channel=rayleigh doppler=70"
            })
    void burstsTonesAndFadesAreNotLearntAsTheAmplifier(String air) throws IOException {
        LearningRun run = LearningRun.of(1.5, LEARN + "true-pa=rapp snr=25 " + air);
        assertHeld(run);
        assertTrue(run.sent().learnt().orElseThrow().model().cap() > 0.3);
    }
}
