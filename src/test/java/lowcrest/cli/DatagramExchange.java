package lowcrest.cli;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A program at one end of a tunnel: {@code SIDE TUNNEL_PORT OWN_PORT}. It says when it listens, starts on a line of input, and exits
 * 0 only if all the other side's datagrams came, unchanged and in order. It keeps within a window of what it has received, so that
 * no socket can overflow however busy the machine is.
 */
final class DatagramExchange {
    static final int COUNT = 10_000;

    private static final int WINDOW = 200;

    private DatagramExchange() {}

    public static void main(String[] args) throws IOException {
        int side = Integer.parseInt(args[0]);
        InetAddress loopback = InetAddress.getLoopbackAddress();
        try (DatagramSocket socket = new DatagramSocket(Integer.parseInt(args[2]), loopback)) {
            socket.setReceiveBufferSize(1 << 22);
            System.out.println("listening");
            System.in.read();
            DatagramPacket packet = new DatagramPacket(new byte[1 << 16], 1 << 16);
            for (int sent = 0, received = 0; received < COUNT; received++) {
                for (; sent < Math.min(COUNT, received + WINDOW); sent++) {
                    byte[] datagram = datagram(side, sent);
                    socket.send(new DatagramPacket(datagram, datagram.length, loopback, Integer.parseInt(args[1])));
                }
                socket.receive(packet);
                if (!Arrays.equals(datagram(3 - side, received), Arrays.copyOf(packet.getData(), packet.getLength()))) {
                    throw new IllegalStateException("datagram " + received + " is not the one that was sent");
                }
            }
        }
    }

    /** Mostly small, and a few longer than any frame. */
    private static byte[] datagram(int side, int number) {
        int bytes = number % 4000 == 999 ? 40_000 : 8 + number * 37 % 120;
        byte[] datagram = new byte[bytes];
        new SplittableRandom((long) side * COUNT + number).nextBytes(datagram);
        return datagram;
    }
}
