/** WAV and RF64. */
@NullMarked
package lowcrest.recording.wav;

import org.jspecify.annotations.NullMarked;
