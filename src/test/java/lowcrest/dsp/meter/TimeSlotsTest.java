package lowcrest.dsp.meter;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;

class TimeSlotsTest {
    @Test
    void aDayOfSumsFitsInTheSlotsAndNoneIsLostOrMisplaced() {
        TimeSlots sums = new TimeSlots(2, 0.02);
        int seconds = 86_400;
        for (int timeS = 0; timeS < seconds; timeS++) {
            sums.add(timeS, 0, 1);
            sums.add(timeS, 1, timeS);
            sums.add(timeS, 1, Double.NaN);
        }
        List<TimeSlots.Slot> slots = sums.slots();
        assertTrue(slots.size() > TimeSlots.MOST_SLOTS / 2 && slots.size() <= TimeSlots.MOST_SLOTS);
        assertEquals(
                seconds, slots.stream().mapToDouble(slot -> slot.sums().get(0)).sum());
        for (TimeSlots.Slot slot : slots.subList(0, slots.size() - 1)) {
            assertEquals(slot.timeS(), slot.sums().get(1) / slot.sums().get(0), 1);
        }
    }
}
