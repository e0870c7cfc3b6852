/** Waveforms for Rohde &amp; Schwarz's generators. */
@NullMarked
package lowcrest.recording.wv;

import org.jspecify.annotations.NullMarked;
