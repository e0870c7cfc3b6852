package lowcrest.radio.hardware;

import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import lowcrest.dsp.Samples;
import lowcrest.fault.Bug;
import lowcrest.radio.Abilities;
import lowcrest.radio.Device;
import lowcrest.radio.Direction;
import lowcrest.radio.RadioPair;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Retuner;
import lowcrest.radio.SampleListener;
import lowcrest.radio.Tuning;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What goes wrong on a radio's own threads reaches the thread that uses the radio. */
@Timeout(60)
class ThreadFailureTest {
    private final Error bug = new AssertionError("a bug");

    @Test
    void anErrorInReadingEndsTheReception() throws Exception {
        Device.Input input = fake(Device.Input.class, call -> switch (call) {
            case "read" -> throw bug;
            case "bufferSamples" -> 1024;
            default -> null;
        });
        Abilities abilities = new Abilities(List.of(), List.of(), List.of(), List.of(), Map.of(), List.of(), 8);
        Device device = fake(
                Device.class, call -> call.equals("input") ? input : call.equals("isFullDuplex") ? false : abilities);
        CompletableFuture<RuntimeException> told = new CompletableFuture<>();
        new Reception(
                        device,
                        new Tuning(915e6, 1e6, 0, Map.of(), "", false),
                        RadioPair.Role.RECEIVER.settings(1e6, 5e5, 915e6, RadioSettings.Hardware.DEFAULTS))
                .start(new SampleListener() {
                    @Override
                    public boolean samples(Samples samples, int count) {
                        return true;
                    }

                    @Override
                    public void ended(RuntimeException failure) {
                        told.complete(failure);
                    }
                });
        assertSame(bug, told.get().getCause());
    }

    @Test
    void anErrorInTheWatchdogsPauseHaltsTheTransmitterAndReachesTheSender() throws Exception {
        CountDownLatch halted = new CountDownLatch(1);
        Device.Output output = fake(Device.Output.class, call -> {
            if (call.equals("finish")) {
                throw bug;
            } else if (call.equals("halt")) {
                halted.countDown();
            }
            return null;
        });
        try (Transmission transmission =
                Transmission.open("fake", output, new Retuner(Direction.TRANSMIT, 1e6, 1e6, 0))) {
            transmission.send(new Samples(8), 8);
            halted.await();
            assertSame(bug, assertThrows(Bug.class, transmission::finish).getCause());
        }
    }

    /** Answers each call by its name. */
    private static <T> T fake(Class<T> type, Function<String, Object> answers) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (self, call, arguments) -> answers.apply(call.getName())));
    }
}
