/** What a waveform from another project implements. Start at {@link lowcrest.spi.WaveformProvider}. */
@NullMarked
package lowcrest.spi;

import org.jspecify.annotations.NullMarked;
