/** MIDAS Blue. */
@NullMarked
package lowcrest.recording.blue;

import org.jspecify.annotations.NullMarked;
