package lowcrest.waveform;

/** When a waveform's subcarriers each get their own bits and power. */
public enum Loads {
    NEVER,
    /** When the link is free to choose the modulation. */
    WHEN_FREE,
    /** Also with a named modulation, whose bits a symbol are then the mean. */
    ALWAYS;

    /** From the setting {@code loading=on|off}. */
    public static Loads of(WaveformSettings settings, Loads usual) {
        if (settings.word("loading", "").isEmpty()) {
            return usual;
        }
        return settings.choice("loading", "on", "off").equals("on") ? ALWAYS : NEVER;
    }
}
