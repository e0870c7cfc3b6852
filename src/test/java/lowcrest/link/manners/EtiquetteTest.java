package lowcrest.link.manners;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import lowcrest.fault.BadInput;
import lowcrest.link.wire.CallSign;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules over hours, on a clock of milliseconds, against a plain record of when the transmitter was on. */
class EtiquetteTest {
    private static final int MORSE_MS = 4500;
    private static final int NOTICES_MS = 5;

    private static Etiquette rules(boolean callSign, double share, double windowS) {
        return new Etiquette(
                new Manners(
                        callSign ? Optional.of(new CallSign("N0CALL")) : Optional.empty(),
                        share == 0
                                ? Optional.empty()
                                : Optional.of(new DutyLimit(
                                        share, windowS == 0 ? OptionalDouble.empty() : OptionalDouble.of(windowS))),
                        Optional.empty()),
                1000,
                new Etiquette.Lengths(0.02, callSign ? MORSE_MS * 1e-3 : 0, NOTICES_MS * 1e-3, 0),
                null);
    }

    /** A sender that always has a frame, on a radio that stays on for a while after each burst. */
    @ParameterizedTest
    @CsvSource({
        "false, 0.1, 0, 15",
        "false, 0.1, 0, 130",
        "false, 0.01, 3600, 40",
        "false, 0.5, 1, 15",
        "true, 0.1, 0, 15",
        "true, 0.01, 0, 40",
        "true, 0.01, 3600, 15",
        "true, 0.1, 3600, 15",
        "true, 0, 0, 15"
    })
    void noWindowIsTooFullAndNothingGoesUnidentifiedForTenMinutes(
            boolean callSign, double share, double windowS, int paddingMs) {
        Etiquette rules = rules(callSign, share, windowS);
        SplittableRandom random = new SplittableRandom(1);
        BitSet on = new BitSet();
        int endMs = share >= 0.1 && windowS < 10 && !callSign ? 300_000 : 7_500_000;
        int identifiedAt = -1_000_000;
        int sentUntil = -1;
        for (int now = 0, frame = 20; ; ) {
            Etiquette.Verdict verdict =
                    now < endMs ? rules.ask(now, frame, Etiquette.Claim.UNASKED) : rules.signOff(now);
            if (now >= endMs && verdict == Etiquette.Verdict.GO) {
                break;
            }
            int keyedMs = switch (verdict) {
                case GO -> frame;
                case IDENTIFY -> MORSE_MS;
                case ANNOUNCE_REST -> NOTICES_MS;
                case UNKEY -> paddingMs + random.nextInt(5);
                case WAIT -> 0;
            };
            on.set(now, now + keyedMs);
            if (verdict == Etiquette.Verdict.UNKEY) {
                rules.unkeyed(now, now + keyedMs);
            } else if (verdict == Etiquette.Verdict.IDENTIFY) {
                assertTrue(
                        sentUntil < identifiedAt || identifiedAt < 0 || now + MORSE_MS - identifiedAt <= 600_000,
                        "late at " + now);
                identifiedAt = now;
            } else if (verdict == Etiquette.Verdict.GO) {
                sentUntil = now + frame;
                assertTrue(!callSign || sentUntil - identifiedAt < 600_000, "unidentified at " + now);
                frame = 1 + random.nextInt(callSign ? 400 : 20);
            }
            now += keyedMs == 0 ? 50 : keyedMs;
        }
        assertTrue(!callSign || identifiedAt >= sentUntil, "no call sign at the end");
        if (share > 0) {
            int window = (int) (1000 * rules.tally().windowS());
            int most = 0;
            for (int ms = 0, sum = 0; ms < on.length(); ms++) {
                sum += (on.get(ms) ? 1 : 0) - (ms >= window && on.get(ms - window) ? 1 : 0);
                most = Math.max(most, sum);
            }
            assertTrue(most <= share * window, most + " ms of " + window);
            assertTrue(on.cardinality() > 0.6 * share * endMs, on.cardinality() + " ms in all");
        }
    }

    @ParameterizedTest
    @CsvSource({"false, 0.1, 10", "false, 0.01, 100", "false, 0.001, 1200", "true, 0.1, 150", "true, 0.01, 1800"})
    void theUsualWindowIsTheShortestThatServesAndDividesAnHour(boolean callSign, double share, double windowS) {
        assertEquals(windowS, rules(callSign, share, 0).tally().windowS());
    }

    @Test
    void aWindowThatCannotHoldTheCallSignOrAFrameIsRefused() {
        assertTrue(assertThrows(BadInput.class, () -> rules(true, 0.1, 60))
                .getMessage()
                .contains("allows 6 s in 60 s"));
        assertThrows(BadInput.class, () -> rules(true, 0.001, 0));
        assertThrows(BadInput.class, () -> rules(false, 0.1, 10).ask(0, 1000, Etiquette.Claim.UNASKED));
    }
}
