package lowcrest.lab.bench;

/** Complex samples and payload bits, in millions for each second of processor time. */
public record Throughput(double msps, double mbps) {
    static Throughput of(double runsPerS, long samples, long payloadBytes) {
        return new Throughput(runsPerS * samples / 1e6, runsPerS * payloadBytes * 8 / 1e6);
    }
}
