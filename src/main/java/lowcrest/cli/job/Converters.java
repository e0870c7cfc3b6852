package lowcrest.cli.job;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import lowcrest.config.Parts;
import lowcrest.config.Quantities;
import lowcrest.fault.BadInput;
import lowcrest.station.ring.Waiting;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** The parsers of {@link Quantities} and {@link Parts}, as picocli wants them. */
public final class Converters {
    private Converters() {}

    public abstract static class Converter<T> implements ITypeConverter<T> {
        private final Function<String, T> parser;

        public Converter(Function<String, T> parser) {
            this.parser = parser;
        }

        @Override
        public T convert(String text) {
            try {
                return parser.apply(text);
            } catch (BadInput e) {
                throw new TypeConversionException(e.getMessage());
            }
        }
    }

    public static final class Hertz extends Converter<Double> {
        Hertz() {
            super(Quantities::hertz);
        }
    }

    public static final class Db extends Converter<Double> {
        Db() {
            super(Quantities::decibels);
        }
    }

    public static final class Dbfs extends Converter<Double> {
        Dbfs() {
            super(text -> Quantities.decibels(text.replaceFirst("(?i)dbfs\\s*$", "")));
        }
    }

    public static final class Dbm extends Converter<Double> {
        Dbm() {
            super(text -> Quantities.decibels(text.replaceFirst("(?i)(?<=dB)m\\s*$", "")));
        }
    }

    public static final class Seconds extends Converter<Double> {
        Seconds() {
            super(Quantities::seconds);
        }
    }

    public static final class Fraction extends Converter<Double> {
        Fraction() {
            super(Quantities::fraction);
        }
    }

    public static final class Count extends Converter<Integer> {
        Count() {
            super(Quantities::count);
        }
    }

    public static final class LargeCount extends Converter<Long> {
        LargeCount() {
            super(Quantities::largeCount);
        }
    }

    public static final class Wait extends Converter<Waiting> {
        Wait() {
            super(text -> Parts.pick(
                    "wait strategy",
                    text,
                    List.of(Waiting.values()),
                    waiting -> waiting.name().toLowerCase(Locale.ROOT)));
        }
    }
}
