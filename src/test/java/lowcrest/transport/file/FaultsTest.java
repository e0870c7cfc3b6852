package lowcrest.transport.file;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class FaultsTest {
    /** The long run is {@code mvn test -Dtest=FaultsTest -Dlowcrest.schedules=10000}. */
    @Test
    @Timeout(3600)
    void noScheduleGivesAWrongByteAHangOrAnUntrueDelivery() {
        FaultSchedule.Bench bench = new FaultSchedule.Bench();
        int schedules = Integer.getInteger("lowcrest.schedules", 200);
        for (int seed = 0; seed < schedules; seed++) {
            assertDoesNotThrow(new FaultSchedule(bench, seed)::run, "schedule " + seed);
        }
        if (System.getProperty("lowcrest.schedules") != null) {
            System.out.println(bench.tally);
        }
        assertTrue(
                bench.tally
                        .keySet()
                        .containsAll(List.of(
                                "deliveries that resumed",
                                "deliveries beside another file's part",
                                "frames that failed their CRC",
                                "kills in a write",
                                "power cuts",
                                "neighbour SAME_ID")),
                bench.tally.toString());
    }
}
