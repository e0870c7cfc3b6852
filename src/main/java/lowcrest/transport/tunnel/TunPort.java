package lowcrest.transport.tunnel;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.OptionalLong;
import lowcrest.fault.BadInput;

/**
 * A tunnel's end as a Linux TUN interface, which carries bare IP packets. One that this makes vanishes when it is closed; one that
 * was made beforehand for this user needs no privilege, and stays.
 */
public final class TunPort implements Port {
    private static final String DEVICE = "/dev/net/tun";
    private static final int O_RDWR_CLOEXEC = 0x80002;
    private static final short AF_INET = 2;
    private static final int SOCK_DGRAM = 2;

    private static final long TUNSETIFF = 0x400454CAL;
    private static final long SIOCGIFFLAGS = 0x8913;
    private static final long SIOCSIFFLAGS = 0x8914;
    private static final long SIOCSIFADDR = 0x8916;
    private static final long SIOCSIFNETMASK = 0x891C;
    private static final long SIOCSIFMTU = 0x8922;
    private static final short IFF_TUN_NO_PI = 0x1001;
    private static final short IFF_UP = 1;
    private static final short POLLIN = 1;

    private static final int EPERM = 1;
    private static final int ENOENT = 2;
    private static final int EINTR = 4;
    private static final int EACCES = 13;
    private static final int EBUSY = 16;
    private static final int ENODEV = 19;
    private static final int EINVAL = 22;

    /** A {@code struct ifreq}: the name, and then one value. */
    private static final int REQUEST_BYTES = 40;

    private static final int VALUE = 16;

    /** Closing a descriptor does not wake its reader, which therefore looks up this often. */
    private static final int POLL_MS = 100;

    private final String name;
    private final int descriptor;
    private final Memory in = new Memory(MAX_BYTES);
    private final Memory out = new Memory(MAX_BYTES);
    private final Memory waiting = new Memory(8);
    private final long earlierDrops;
    /** Held while the descriptor is read, so that it is not closed and reused meanwhile. */
    private final Object reading = new Object();

    private volatile boolean closed;

    private TunPort(String name, int descriptor) {
        this.name = name;
        this.descriptor = descriptor;
        waiting.setInt(0, descriptor);
        waiting.setShort(4, POLLIN);
        earlierDrops = KernelDrops.ofInterface(name).orElse(0);
    }

    /** Makes the interface or attaches to it, sets it up as asked, and brings it up. */
    public static TunPort open(TunSettings settings) {
        if (!Platform.isLinux() || !Platform.is64Bit() || Platform.isPPC() || Platform.isMIPS()) {
            throw new BadInput("`tun` needs 64-bit Linux on x86, ARM or RISC-V; here, use `listen` and `deliver`");
        }
        String name = settings.name();
        int descriptor = check(Libc.open(DEVICE, O_RDWR_CLOEXEC), "open " + DEVICE + " for", name);
        try {
            Memory request = request(name);
            request.setShort(VALUE, IFF_TUN_NO_PI);
            check(Libc.ioctl(descriptor, TUNSETIFF, request), "make", name);
            configure(settings);
            return new TunPort(name, descriptor);
        } catch (RuntimeException e) {
            Libc.close(descriptor);
            throw e;
        }
    }

    private static void configure(TunSettings settings) {
        String name = settings.name();
        int socket = check(Libc.socket(AF_INET, SOCK_DGRAM, 0), "set up", name);
        try {
            Memory request = request(name);
            settings.mtu().ifPresent(mtu -> {
                request.setInt(VALUE, mtu);
                check(Libc.ioctl(socket, SIOCSIFMTU, request), "set the MTU of", name);
            });
            settings.address().ifPresent(address -> {
                check(Libc.ioctl(socket, SIOCSIFADDR, request(name, address.bits())), "give that address to", name);
                check(Libc.ioctl(socket, SIOCSIFNETMASK, request(name, address.mask())), "give that prefix to", name);
            });
            check(Libc.ioctl(socket, SIOCGIFFLAGS, request), "set up", name);
            if ((request.getShort(VALUE) & IFF_UP) == 0) {
                request.setShort(VALUE, (short) (request.getShort(VALUE) | IFF_UP));
                check(Libc.ioctl(socket, SIOCSIFFLAGS, request), "bring up", name);
            }
        } finally {
            Libc.close(socket);
        }
    }

    private static Memory request(String name) {
        Memory request = new Memory(REQUEST_BYTES);
        request.clear();
        request.setString(0, name, "US-ASCII");
        return request;
    }

    /** With a {@code struct sockaddr_in}. */
    private static Memory request(String name, int address) {
        Memory request = request(name);
        request.setShort(VALUE, AF_INET);
        request.write(VALUE + 4, ByteBuffer.allocate(4).putInt(address).array(), 0, 4);
        return request;
    }

    private static int check(int result, String action, String name) {
        if (result >= 0) {
            return result;
        }
        int code = Native.getLastError();
        String cure = switch (code) {
            case EACCES -> "run as root, or let users open that device, as most systems do";
            case EPERM ->
                "run as root, or have root run 'ip tuntap add " + name
                        + " mode tun user YOU', give it an address and bring it up, and leave out `address` and `mtu`";
            case ENOENT, ENODEV -> "run 'modprobe tun', or give the container that device";
            case EBUSY -> "another program has it, so choose another name";
            case EINVAL ->
                action.equals("make")
                        ? "an interface of another kind has that name, so choose another"
                        : "check `address` and `mtu`";
            default -> "see 'ip address'";
        };
        throw new BadInput("cannot " + action + " the interface " + name + " (" + Libc.strerror(code) + "); " + cure);
    }

    @Override
    public Kind kind() {
        return Kind.IP;
    }

    @Override
    public int read(byte[] datagram) throws IOException {
        synchronized (reading) {
            while (!closed) {
                long length = Libc.poll(waiting, 1, POLL_MS);
                length = length > 0 ? Libc.read(descriptor, in, MAX_BYTES) : length;
                if (length > 0) {
                    in.read(0, datagram, 0, (int) length);
                    return (int) length;
                }
                int code = length < 0 ? Native.getLastError() : EINTR;
                if (code != EINTR) {
                    throw new IOException(Libc.strerror(code) + "; was it deleted?");
                }
            }
            return -1;
        }
    }

    @Override
    public boolean write(byte[] datagram, int length) {
        out.write(0, datagram, 0, length);
        return !closed && Libc.write(descriptor, out, length) == length;
    }

    @Override
    public OptionalLong dropsBefore() {
        return KernelDrops.ofInterface(name).stream()
                .map(drops -> drops - earlierDrops)
                .findFirst();
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            synchronized (reading) {
                Libc.close(descriptor);
            }
        }
    }

    @Override
    public String toString() {
        return "the interface " + name;
    }
}
