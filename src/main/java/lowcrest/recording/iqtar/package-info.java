/** Recordings of Rohde &amp; Schwarz's analysers. */
@NullMarked
package lowcrest.recording.iqtar;

import org.jspecify.annotations.NullMarked;
