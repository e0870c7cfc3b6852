package lowcrest.config;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import lowcrest.fault.BadInput;
import org.jspecify.annotations.Nullable;

/**
 * The declaration of one setting: its name, how its text is read, its default, its help and its traits. It is immutable, and each
 * method that changes something returns a variant under the same name. Only this package declares new names.
 *
 * @param <T> the type of its value
 */
public final class Setting<T> implements SettingGroup {
    /** What the code that handles all settings alike must know of one. */
    public enum Trait {
        /** It may name a file to read, which no output may then replace. */
        FILE,
        /** It does not decide a sweep's result, so it is no part of a shard's identity. */
        INCIDENTAL,
        /** It means nothing on real radios. */
        SIMULATED,
        /** It means nothing without a real radio. */
        RADIO,
        /** It names a table of the result, and help lists it with the result's other forms. */
        TABLE,
        REQUIRED,
        /** Every value that is given counts, not only the last; see {@link Values#all}. */
        REPEATED,
        /** It is given by its place on the command line, and never in a file. */
        OPERAND
    }

    private final String name;
    private final Function<String, T> parser;
    private final Set<Trait> traits = EnumSet.noneOf(Trait.class);
    private String label;
    private String help;
    private String rivalry;
    private List<String> choices = List.of();
    private @Nullable String usual;
    private @Nullable String bare;
    private @Nullable String alias;
    private @Nullable Setting<?> original;

    private Setting(String name, String label, Function<String, T> parser, String help) {
        this.name = name;
        this.label = label;
        this.parser = parser;
        this.help = help;
        rivalry = name;
    }

    static <T> Setting<T> of(String name, String label, Function<String, T> parser, String help) {
        return new Setting<>(name, label, parser, help);
    }

    /** A setting whose text is read where it is used, because its meaning depends on others or on a file. */
    static Setting<String> text(String name, String label, String help) {
        return of(name, label, text -> text, help);
    }

    static Setting<Path> path(String name, String label, String help) {
        return of(name, label, Path::of, help);
    }

    static Setting<Boolean> flag(String name, String help) {
        return of(name, "", Boolean::valueOf, help).usual(false);
    }

    static Setting<Double> hertz(String name, String help) {
        return of(name, "HZ", Quantities::hertz, help);
    }

    static Setting<Double> decibels(String name, String help) {
        return of(name, "DB", Quantities::decibels, help);
    }

    static Setting<Double> seconds(String name, String help) {
        return of(name, "TIME", Quantities::seconds, help);
    }

    static Setting<Integer> count(String name, String help) {
        return of(name, "N", Quantities::count, help);
    }

    static Setting<Long> largeCount(String name, String help) {
        return of(name, "N", Quantities::largeCount, help);
    }

    /** The same setting, with its text read as another type. */
    <U> Setting<U> as(Function<String, U> otherParser) {
        Setting<U> copy = new Setting<>(name, label, otherParser, help);
        copy.traits.addAll(traits);
        copy.rivalry = rivalry;
        copy.choices = choices;
        copy.usual = usual;
        copy.bare = bare;
        copy.alias = alias;
        copy.original = this;
        return copy;
    }

    /** The setting of which this one is a variant. */
    public Optional<Setting<?>> original() {
        return Optional.ofNullable(original);
    }

    private Setting<T> changed(Consumer<Setting<T>> change) {
        Setting<T> copy = as(parser);
        change.accept(copy);
        return copy;
    }

    /** With this default, which is kept as text and read as if it had been typed. */
    public Setting<T> usual(Object value) {
        return changed(copy -> copy.usual = value.toString());
    }

    public Optional<String> usual() {
        return Optional.ofNullable(usual);
    }

    /** With this help, in which {@code {}} stands for the default, and other settings are named between backticks. */
    public Setting<T> help(String text) {
        return changed(copy -> copy.help = text);
    }

    public String help() {
        return help.replace("{}", String.valueOf(usual));
    }

    /** With this word for its value in the help. */
    public Setting<T> label(String text) {
        return changed(copy -> copy.label = text);
    }

    /** Empty for a flag. */
    public String label() {
        return label;
    }

    /** With a value for when it is named without one. */
    public Setting<T> bare(String value) {
        return changed(copy -> copy.bare = value);
    }

    public Optional<String> bare() {
        return Optional.ofNullable(bare);
    }

    /** With a second name on the command line. */
    public Setting<T> alias(String other) {
        return changed(copy -> copy.alias = other);
    }

    public Optional<String> alias() {
        return Optional.ofNullable(alias);
    }

    /** With the names that a shell may complete its value to. */
    Setting<T> choices(List<String> names) {
        return changed(copy -> copy.choices = names);
    }

    public List<String> choices() {
        return choices;
    }

    public Setting<T> with(Trait... more) {
        return changed(copy -> copy.traits.addAll(List.of(more)));
    }

    public boolean is(Trait trait) {
        return traits.contains(trait);
    }

    /** As an alternative to another setting and to its other alternatives; see {@link Values#wins}. */
    Setting<T> insteadOf(Setting<?> rival) {
        return changed(copy -> copy.rivalry = rival.rivalry);
    }

    /** Whether the two are alternatives, or the same. */
    public boolean rivals(Setting<?> other) {
        return rivalry.equals(other.rivalry);
    }

    /** As a configuration file spells it. */
    public String name() {
        return name;
    }

    public T parse(String text) {
        return parser.apply(text);
    }

    /** Reads this setting's text, or a part of it, and names the setting if the text is refused. */
    public <U> U read(String text, Function<String, U> reader) {
        try {
            return reader.apply(text);
        } catch (BadInput e) {
            throw new BadInput(this + ": " + e.getMessage(), e);
        }
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(this);
    }

    /** As a message names it. */
    @Override
    public String toString() {
        return "`" + name + "`";
    }
}
