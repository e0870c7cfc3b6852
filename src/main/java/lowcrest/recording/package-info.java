/** IQ files in and out. */
@NullMarked
package lowcrest.recording;

import org.jspecify.annotations.NullMarked;
