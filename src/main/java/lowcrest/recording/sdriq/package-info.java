/** SDRangel's own recordings. */
@NullMarked
package lowcrest.recording.sdriq;

import org.jspecify.annotations.NullMarked;
