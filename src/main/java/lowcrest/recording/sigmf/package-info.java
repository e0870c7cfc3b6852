/** SigMF, as a pair of files and as an archive. */
@NullMarked
package lowcrest.recording.sigmf;

import org.jspecify.annotations.NullMarked;
