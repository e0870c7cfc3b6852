/** Recordings of Tektronix's analysers. */
@NullMarked
package lowcrest.recording.tiq;

import org.jspecify.annotations.NullMarked;
