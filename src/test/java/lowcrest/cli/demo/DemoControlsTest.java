package lowcrest.cli.demo;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class DemoControlsTest {
    @Test
    void aRefusalGoesOnceItHasBeenRead() {
        AtomicLong nowNs = new AtomicLong();
        DemoSettings running = new DemoSettings(25, 0, "awgn", "ofdm", "8", true, false);
        DemoControls controls = new DemoControls(running, 40, () -> {}, nowNs::get);
        controls.set("backoff", "2");
        controls.refuse(controls.wanted(), running, "out of reach");
        nowNs.set(5_000_000_000L);
        assertEquals("Not changed: out of reach", controls.note());
        assertEquals(running, controls.wanted());
        nowNs.set(11_000_000_000L);
        assertEquals("", controls.note());
    }
}
