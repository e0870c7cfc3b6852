package lowcrest.config;

import static lowcrest.config.Setting.Trait.RADIO;

import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.fault.BadInput;
import lowcrest.link.manners.DutyLimit;
import lowcrest.link.manners.Manners;
import lowcrest.link.wire.CallSign;
import lowcrest.waveform.Profile;

/** The options that hold a transmitter to manners on the air. */
public record MannerOptions(Values values) {
    public static final Setting<CallSign> CALLSIGN = Setting.of(
            "callsign",
            "SIGN",
            CallSign::parse,
            "Your call sign. It goes out in Morse at the start, at the end and every ten minutes, and a link also sends it in frames.");
    public static final Setting<DutyLimit> DUTY_CYCLE = Setting.of(
                    "duty-cycle",
                    "SHARE[:TIME]",
                    MannerOptions::dutyLimit,
                    "Keep the transmitter on for at most this share of any window, as in 10% or 1%:3600s. With no time, the window is the shortest that serves, from 10s.")
            .with(RADIO);
    public static final Setting<Boolean> LISTEN = Setting.flag(
                    "listen-before-talk", "Start a burst only on a free channel, after a random wait. ")
            .with(RADIO);
    private static final Setting<Double> MARGIN = Setting.decibels(
                    "listen-margin",
                    "With `listen-before-talk`: how far over the noise the channel is busy (default: {}).")
            .usual(6)
            .with(RADIO);

    /** For a command that transmits but cannot listen. It takes {@link #LISTEN} only to refuse it, also from a configuration. */
    public static final SettingGroup UNHEARING =
            SettingGroup.of(CALLSIGN, DUTY_CYCLE, LISTEN.help("Refused: this command cannot listen while it sends."));

    public static final SettingGroup ALL = SettingGroup.of(CALLSIGN, DUTY_CYCLE, LISTEN, MARGIN);

    /** The manners of a link's node. */
    public Manners ofLink(Profile profile) {
        if (!listens()) {
            values.refuseTyped("needs `listen-before-talk`", MARGIN);
        }
        return withListening(
                listens()
                        ? Optional.of(new Manners.Listening(
                                values.within(MARGIN, 3, 60, " dB"),
                                values.get(FeedbackOptions.TURNAROUND),
                                new FeedbackOptions(values).timeoutS(profile)))
                        : Optional.empty());
    }

    /** The manners of a command that cannot listen first, for this reason. */
    public Manners withoutListening(String why) {
        refuseListening(why);
        return withListening(Optional.empty());
    }

    public boolean listens() {
        return values.get(LISTEN);
    }

    /** Refuses to listen first, wherever that was asked for: a manner is never passed over. */
    public void refuseListening(String why) {
        if (listens()) {
            throw new BadInput("`listen-before-talk` cannot be kept: " + why);
        }
    }

    private Manners withListening(Optional<Manners.Listening> listening) {
        return new Manners(values.find(CALLSIGN), values.find(DUTY_CYCLE), listening);
    }

    private static DutyLimit dutyLimit(String text) {
        String[] parts = text.split(":", 2);
        return new DutyLimit(
                Quantities.fraction(parts[0]),
                parts.length == 1 ? OptionalDouble.empty() : OptionalDouble.of(Quantities.seconds(parts[1])));
    }
}
