/** NumPy's arrays. */
@NullMarked
package lowcrest.recording.npy;

import org.jspecify.annotations.NullMarked;
