package lowcrest.waveform;

/** The {@code key=value} settings that a user gave with a waveform's name. */
public interface WaveformSettings {
    WaveformSettings DEFAULTS = (key, fallback) -> fallback;

    double number(String key, double fallback);
}
