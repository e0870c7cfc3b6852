/** Finds a frame in the stream, and its timing and carrier offset, once DC and steady tones are removed. */
@NullMarked
package lowcrest.frame.sync;

import org.jspecify.annotations.NullMarked;
