/** Waveforms from other projects, which come through {@code lowcrest.spi}. */
@NullMarked
package lowcrest.waveform.user;

import org.jspecify.annotations.NullMarked;
