/** MATLAB's files, of versions 5 to 7. */
@NullMarked
package lowcrest.recording.mat;

import org.jspecify.annotations.NullMarked;
