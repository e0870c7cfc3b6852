package lowcrest.recording.iqtar;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.BinarySource;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.Format;
import lowcrest.recording.format.Request;
import lowcrest.recording.format.Tar;
import lowcrest.recording.format.Xml;

/** Rohde &amp; Schwarz's iq-tar: a tar file with parameters in XML, and samples whose channels are interleaved. They are read as volts. */
public final class IqTarFormat extends Format {
    private static final String ROOT = "RS_IQ_TAR_FileFormat";
    private static final Map<String, Datatype> TYPES = Map.of(
            "int8", Datatype.CS8,
            "int16", Datatype.CS16,
            "int32", Datatype.CS32,
            "float32", Datatype.CF32,
            "float64", Datatype.CF64);

    public IqTarFormat() {
        super("iq.tar", List.of("tar", "iq.tar"), IqTarFormat::isIqTar);
    }

    private static boolean isIqTar(Bytes bytes) throws IOException {
        return Tar.isTar(bytes)
                && !bytes.isPipe()
                && parameters(Tar.firstEntries(bytes)).isPresent();
    }

    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        Map<String, Bytes> entries = Tar.entries(request, bytes);
        Xml xml = new Xml(request, parameters(entries).orElseThrow(() -> request.refusal("has no parameters in XML")));
        String form = xml.required(ROOT + "/Format");
        String typeName = xml.required(ROOT + "/DataType");
        Datatype stored = TYPES.get(typeName);
        if (form.equals("polar")) {
            throw request.refusal("holds magnitude and phase, not I and Q; export it in the complex format");
        } else if (stored == null || !form.matches("complex|real")) {
            throw request.refusal("holds samples of the unknown kind " + Request.quoted(form + " " + typeName));
        }
        long channels = request.count("NumberOfChannels", xml.number(ROOT + "/NumberOfChannels", 1));
        if (form.equals("real") && channels > 1 && request.select().isEmpty()) {
            throw request.refusal("holds real channels; if the first two are I and Q, give `select` 0");
        }
        BinarySource.Layout layout = request.statedLayout(stored, channels, form.equals("complex"));
        long length = xml.count(ROOT + "/Samples") * channels * stored.sampleBytes() / (form.equals("real") ? 2 : 1);
        Bytes data = samples(request, entries, xml.required(ROOT + "/DataFilename"));
        if (data.size() > length) {
            request.warnOfSurplus();
        }
        Contents.Signal signal = BinarySource.signal(request, data, layout, 0, length);
        return new Contents(
                signal.inVolts(request, xml.number(ROOT + "/ScalingFactor", 1)),
                Metadata.ofHeader(xml.number(ROOT + "/Clock", 0), xml.number("CenterFrequency", 0)));
    }

    private static Optional<Bytes> parameters(Map<String, Bytes> entries) throws IOException {
        for (Map.Entry<String, Bytes> entry : entries.entrySet()) {
            if (entry.getKey().toLowerCase(Locale.ROOT).endsWith(".xml")
                    && entry.getValue().text(0, 4096).contains("<" + ROOT)) {
                return Optional.of(entry.getValue());
            }
        }
        return Optional.empty();
    }

    private static Bytes samples(Request request, Map<String, Bytes> entries, String name) {
        return entries.entrySet().stream()
                .filter(entry -> Tar.lastPart(entry.getKey()).equals(Tar.lastPart(name)))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElseThrow(() -> request.refusal(
                        "has parameters with no samples beside them; it needs " + Request.quoted(name)));
    }
}
