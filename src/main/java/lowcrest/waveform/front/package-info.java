/** The equalisers of the waveforms that have no prefix. */
@NullMarked
package lowcrest.waveform.front;

import org.jspecify.annotations.NullMarked;
