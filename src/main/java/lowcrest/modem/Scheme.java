package lowcrest.modem;

import lowcrest.coding.Modulation;

/**
 * What one curve of a sweep sends.
 *
 * @param label its name in tables and figures
 */
public record Scheme(String label, WaveformChoice waveform, Modulation modulation) {}
