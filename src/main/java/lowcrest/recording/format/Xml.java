package lowcrest.recording.format;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * The texts of an XML header's elements. A key is an element's name, or its parent's and its own, as in {@code DataSet/Time}.
 * A document type is refused, so no entity is ever expanded or fetched.
 */
public final class Xml {
    static final int MAX_BYTES = 16 << 20;
    static final int MAX_ELEMENTS = 200_000;
    static final int MAX_DEPTH = 64;

    private static final int MAX_NAME = 64;
    private static final int MAX_TEXT = 1024;

    private final Request request;
    private final Map<String, List<String>> texts = new HashMap<>();

    /** Parses up to the end of the root element; padding may follow it. */
    public Xml(Request request, Bytes bytes) throws IOException {
        this.request = request;
        if (bytes.size() > MAX_BYTES) {
            throw request.refusal("has over " + (MAX_BYTES >> 20) + " MiB of XML, the limit; it is damaged");
        }
        InputStream in = new ByteArrayInputStream(bytes.array(0, (int) bytes.size()));
        Collector collector = new Collector();
        try {
            SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.newSAXParser().parse(in, collector);
        } catch (SAXException | IOException e) {
            if (!collector.whole) {
                throw request.refusal("has a header that is not plain, well-formed XML; it is cut short or damaged");
            }
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The texts of all such elements, in order. */
    public List<String> all(String key) {
        return texts.getOrDefault(key, List.of());
    }

    /** The text of the first such element, unless it is empty. */
    public Optional<String> text(String key) {
        return all(key).stream().findFirst().filter(text -> !text.isEmpty());
    }

    /** The text of an element that the header must have. */
    public String required(String key) {
        return text(key).orElseThrow(() -> request.refusal("has no " + key + " in its XML; it is damaged"));
    }

    public double number(String key, double otherwise) {
        return text(key).map(text -> request.decimal(key, text)).orElse(otherwise);
    }

    /** A count that the header must have. */
    public long count(String key) {
        return request.count(key, request.decimal(key, required(key)));
    }

    private final class Collector extends DefaultHandler {
        private final Deque<String> open = new ArrayDeque<>();
        private final StringBuilder text = new StringBuilder();
        private int elements;
        private boolean whole;

        @Override
        public void startElement(String uri, String localName, String name, Attributes attributes) {
            if (++elements > MAX_ELEMENTS || open.size() == MAX_DEPTH) {
                throw request.refusal(
                        "has XML past the limit of " + MAX_ELEMENTS + " elements or " + MAX_DEPTH + " levels");
            }
            String plain = name.substring(name.indexOf(':') + 1);
            open.push(plain.substring(0, Math.min(plain.length(), MAX_NAME)));
            text.setLength(0);
        }

        @Override
        public void characters(char[] characters, int start, int length) {
            text.append(characters, start, Math.min(length, MAX_TEXT - text.length()));
        }

        @Override
        public void endElement(String uri, String localName, String qualifiedName) {
            String name = open.pop();
            String value = text.toString().strip();
            text.setLength(0);
            whole = open.isEmpty();
            texts.computeIfAbsent(name, key -> new ArrayList<>(1)).add(value);
            texts.computeIfAbsent(open.peek() + "/" + name, key -> new ArrayList<>(1))
                    .add(value);
        }
    }
}
