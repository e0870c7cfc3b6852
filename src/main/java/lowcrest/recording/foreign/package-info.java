/** Files that lowcrest knows, and neither reads nor writes. */
@NullMarked
package lowcrest.recording.foreign;

import org.jspecify.annotations.NullMarked;
