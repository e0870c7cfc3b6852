package lowcrest.radio.hardware;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import lowcrest.radio.RadioException;

/**
 * A signal that the process can handle. Java's only means is {@code sun.misc.Signal}, which is reached by reflection because javac
 * warns of it in a way that cannot be silenced. Each setter returns the handler that it replaced, for {@link #restore}.
 */
enum PosixSignal {
    INT,
    TSTP,
    CONT,
    TTIN,
    TTOU;

    interface Libc extends Library {
        int raise(int signal);
    }

    private interface Call<T> {
        T make() throws ReflectiveOperationException;
    }

    static boolean isDefault(Object handler) {
        return handler.equals(constant("SIG_DFL"));
    }

    /** The action runs on a new thread each time. */
    Object handleWith(Runnable action) {
        return restore(reflect(() -> MethodHandleProxies.asInterfaceInstance(
                handlerClass(),
                MethodHandles.dropArguments(
                        MethodHandles.publicLookup()
                                .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                                .bindTo(action),
                        0,
                        signalClass()))));
    }

    Object ignore() {
        return restore(constant("SIG_IGN"));
    }

    Object restore(Object handler) {
        return reflect(() ->
                signalClass().getMethod("handle", signalClass(), handlerClass()).invoke(null, signal(), handler));
    }

    /** Has the system do what it would with no handler. If that stops the process, this returns once it is continued. */
    void actByDefault() {
        int number =
                reflect(() -> (Integer) signalClass().getMethod("getNumber").invoke(signal()));
        Libc libc = Native.load(Platform.C_LIBRARY_NAME, Libc.class);
        Object handler = restore(constant("SIG_DFL"));
        libc.raise(number);
        restore(handler);
    }

    private Object signal() throws ReflectiveOperationException {
        return signalClass().getConstructor(String.class).newInstance(name());
    }

    private static Object constant(String name) {
        return reflect(() -> handlerClass().getField(name).get(null));
    }

    private static Class<?> signalClass() throws ClassNotFoundException {
        return Class.forName("sun.misc.Signal");
    }

    private static Class<?> handlerClass() throws ClassNotFoundException {
        return Class.forName("sun.misc.SignalHandler");
    }

    private static <T> T reflect(Call<T> call) {
        try {
            return call.make();
        } catch (ReflectiveOperationException e) {
            throw new RadioException("this Java cannot catch Ctrl-Z, which must turn a transmitter off (" + e
                    + "); use one that has the module jdk.unsupported");
        }
    }
}
