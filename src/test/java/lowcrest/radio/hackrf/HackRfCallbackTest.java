package lowcrest.radio.hackrf;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.sun.jna.Memory;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import lowcrest.dsp.Samples;
import lowcrest.fault.Bug;
import lowcrest.radio.Device;
import lowcrest.radio.Direction;
import lowcrest.radio.Retuner;
import lowcrest.radio.Tuning;
import org.junit.jupiter.api.Test;

/** A stand-in libhackrf, whose every call succeeds, hands each callback a transfer that is too short to read. */
class HackRfCallbackTest {
    private final List<Integer> answers = new ArrayList<>();
    private final HackRfApi api = (HackRfApi) Proxy.newProxyInstance(
            HackRfApi.class.getClassLoader(), new Class<?>[] {HackRfApi.class}, (self, call, arguments) -> {
                if (call.getName().startsWith("hackrf_start_")) {
                    answers.add(((HackRfApi.Transfer) arguments[1]).invoke(new Memory(1)));
                }
                return HackRfApi.SUCCESS;
            });
    private final HackRfDevice device = new HackRfDevice(new HackRfLibrary(api, true, false), new Memory(1), "1");
    private final Tuning tuning = new Tuning(915e6, 8e6, 5e6, Map.of(), "", false);

    @Test
    void aBugInTheReceiveCallbackIsNoLostRadio() {
        device.tune(Direction.RECEIVE, tuning);
        Device.Input input = device.input();
        assertIsTheCallbacksBug(() -> {
            input.start();
            input.read(new Samples(Retuner.RUN));
        });
    }

    @Test
    void aBugInTheTransmitCallbackIsNoLostRadio() {
        device.tune(Direction.TRANSMIT, tuning);
        Device.Output output = new HackRfOutput(device, tuning.rateHz());
        assertIsTheCallbacksBug(() -> {
            output.start();
            output.write(new Samples(16), 0, 16);
            output.finish();
        });
    }

    private void assertIsTheCallbacksBug(Runnable stream) {
        assertInstanceOf(
                IndexOutOfBoundsException.class,
                assertThrows(Bug.class, stream::run).getCause());
        assertEquals(List.of(-1), answers, "the callback must end the stream");
    }
}
