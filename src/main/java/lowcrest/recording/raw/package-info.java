/** Samples with no header. */
@NullMarked
package lowcrest.recording.raw;

import org.jspecify.annotations.NullMarked;
