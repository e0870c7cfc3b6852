package lowcrest.cli;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import lowcrest.pipeline.Waiting;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** The parsers of {@link Quantities} and {@link Parts}, as picocli wants them. */
final class Converters {
    private Converters() {}

    abstract static class Converter<T> implements ITypeConverter<T> {
        private final Function<String, T> parser;

        Converter(Function<String, T> parser) {
            this.parser = parser;
        }

        @Override
        public T convert(String text) {
            try {
                return parser.apply(text);
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(e.getMessage());
            }
        }
    }

    static final class Hertz extends Converter<Double> {
        Hertz() {
            super(Quantities::hertz);
        }
    }

    static final class Db extends Converter<Double> {
        Db() {
            super(Quantities::decibels);
        }
    }

    static final class Dbfs extends Converter<Double> {
        Dbfs() {
            super(text -> Quantities.decibels(text.replaceFirst("(?i)dbfs\\s*$", "")));
        }
    }

    static final class Dbm extends Converter<Double> {
        Dbm() {
            super(text -> Quantities.decibels(text.replaceFirst("(?i)(?<=dB)m\\s*$", "")));
        }
    }

    static final class Seconds extends Converter<Double> {
        Seconds() {
            super(Quantities::seconds);
        }
    }

    static final class Fraction extends Converter<Double> {
        Fraction() {
            super(Quantities::fraction);
        }
    }

    static final class Count extends Converter<Integer> {
        Count() {
            super(Quantities::count);
        }
    }

    static final class LargeCount extends Converter<Long> {
        LargeCount() {
            super(Quantities::largeCount);
        }
    }

    static final class Wait extends Converter<Waiting> {
        Wait() {
            super(text -> Parts.pick(
                    "wait strategy",
                    text,
                    List.of(Waiting.values()),
                    waiting -> waiting.name().toLowerCase(Locale.ROOT)));
        }
    }
}
