package lowcrest.radio;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("wall-clock")
class PatienceTest {
    @Test
    void oneLongAbsenceIsNotHeldAgainstTheRadioButFurtherSilenceIs() throws InterruptedException {
        Patience patience = new Patience(550_000_000);
        patience.renew();
        Thread.sleep(600);
        assertFalse(patience.hasRunOut());
        Thread.sleep(60);
        assertTrue(patience.hasRunOut());
    }
}
