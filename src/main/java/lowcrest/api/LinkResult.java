package lowcrest.api;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lowcrest.io.Json;
import lowcrest.report.JsonReport;
import lowcrest.report.Report;

/** How a {@link SimulatedLink} went. A figure that could not be measured is NaN. */
public final class LinkResult {
    private final String json;
    private final JsonNode values;
    private final byte[] received;
    private final List<String> messages;

    LinkResult(Report report, byte[] received, Collection<String> messages) throws IOException {
        json = JsonReport.render(report);
        this.received = received;
        this.messages = List.copyOf(messages);
        values = Json.MAPPER.readTree(json);
    }

    /** Returns whether every byte arrived, with the right SHA-256. */
    public boolean delivered() {
        return values.required("delivered").asBoolean();
    }

    /** Returns a copy of what arrived, which is empty unless it was delivered. */
    public byte[] received() {
        return received.clone();
    }

    /** Returns delivered bits over air time, with headers, gaps and repeats charged. */
    public double goodputBps() {
        return number("goodput_bps");
    }

    /** Returns how many frames were sent, repeats included. */
    public long framesSent() {
        return values.required("frames_sent").asLong();
    }

    /** Returns how many of them did not decode. */
    public long framesLost() {
        return values.required("frames_lost").asLong();
    }

    /** Returns the frames sent in each mode, under names such as {@code awpm 16qam ldpc-3/4}. */
    public Map<String, Long> modes() {
        Map<String, Long> modes = new LinkedHashMap<>();
        values.required("modes")
                .properties()
                .forEach(mode -> modes.put(mode.getKey(), mode.getValue().asLong()));
        return Collections.unmodifiableMap(modes);
    }

    /** Returns the amplifier's output back-off. */
    public double backoffDb() {
        return number("backoff_db");
    }

    /** Returns the ACLR after the amplifier. */
    public double aclrDb() {
        return number("aclr_db");
    }

    /** Returns any warnings, and last the reason if it was not delivered. */
    public List<String> messages() {
        return messages;
    }

    /** Returns every figure, as {@code lowcrest link --json} prints them. */
    public String json() {
        return json;
    }

    private double number(String key) {
        return values.path(key).isNumber() ? values.path(key).asDouble() : Double.NaN;
    }
}
