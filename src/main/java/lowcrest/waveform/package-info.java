/** Symbols to samples and back. Each family of waveforms has a sub-package. */
@NullMarked
package lowcrest.waveform;

import org.jspecify.annotations.NullMarked;
