package lowcrest.recording.tiq;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lowcrest.recording.Capture;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.BinarySource;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.Format;
import lowcrest.recording.format.Request;
import lowcrest.recording.format.Xml;

/**
 * What Tektronix's real-time analysers and SignalVu save: XML whose root gives the offset of the samples, which are read as volts.
 * Each {@code DataSet} is one acquisition of {@code NumberSamples}, at a time of its own.
 */
public final class TiqFormat extends Format {
    private static final Pattern START =
            Pattern.compile("(?:\\xEF\\xBB\\xBF)?(?:<\\?xml[^>]*>\\s*)?<DataFile offset=\"(\\d{1,12})\"");
    private static final int START_BYTES = 128;
    private static final Map<String, String> TYPES = Map.of("Int16", "cs16", "Int32", "cs32", "Single", "cf32");

    public TiqFormat() {
        super("tiq", List.of("tiq"), bytes -> offset(bytes).isPresent());
    }

    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        long offset = offset(bytes).orElseThrow();
        Xml xml = new Xml(request, bytes.part(0, offset));
        String kind = xml.required("SamplesType");
        String typeName = xml.required("NumberFormat");
        if (!kind.equals("IQ") || !TYPES.containsKey(typeName)) {
            throw request.refusal("is a Tektronix file of " + Request.quoted(kind + " " + typeName)
                    + "; save the acquisition's I and Q as .tiq");
        }
        boolean big = xml.text("Endian").orElse("").equals("Big");
        Datatype stored =
                Datatype.named(TYPES.get(typeName) + (big ? "_be" : "")).orElseThrow();
        long each = xml.count("NumberSamples");
        long samples = request.count(
                "length", (double) each * Math.max(1, xml.all("DataSet").size()));
        long length = samples * stored.sampleBytes();
        if (!bytes.isPipe() && bytes.size() >= offset + length + stored.sampleBytes()) {
            request.warnOfSurplus();
        }
        Contents.Signal signal =
                BinarySource.signal(request, bytes, request.statedLayout(stored, 1, true), offset, length);
        return new Contents(
                signal.inVolts(request, xml.number("Scaling", 1 / stored.fullScale())), metadata(request, xml, each));
    }

    private static Metadata metadata(Request request, Xml xml, long each) {
        OptionalDouble rateHz = Metadata.known(xml.number("SamplingFrequency", 0));
        OptionalDouble centreHz = Metadata.known(xml.number("ProductSpecific/Frequency", xml.number("Frequency", 0)));
        int sets = xml.all("DataSet").size();
        if (sets < 2 || each == 0) {
            return Metadata.of(rateHz, centreHz);
        }
        double[] timesS = xml.all("DataSet/TimestampOffset").stream()
                .mapToDouble(text -> request.decimal("TimestampOffset", text))
                .toArray();
        List<Capture> captures = new ArrayList<>();
        long index = 0;
        for (int n = 0; n < sets; n++) {
            if (n > 0) {
                // With no times, all that is known is that there is a gap.
                double step = timesS.length == sets ? (timesS[n] - timesS[n - 1]) * rateHz.orElse(0) : each + 1.0;
                index += Math.max(each, Math.round(Math.min(step, 0x1p44)));
            }
            captures.add(new Capture(n * each, centreHz, OptionalLong.of(index), Map.of()));
        }
        return new Metadata(rateHz, captures, List.of(), Map.of());
    }

    private static OptionalLong offset(Bytes bytes) throws IOException {
        Matcher start = START.matcher(bytes.text(0, START_BYTES));
        return start.lookingAt() ? OptionalLong.of(Long.parseLong(start.group(1))) : OptionalLong.empty();
    }
}
