package lowcrest.modem;

import lowcrest.waveform.Planner;

/** A waveform, with the user's settings for choosing its parameters. */
public record WaveformChoice(WaveformKind kind, Planner planner) {}
