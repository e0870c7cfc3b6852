/** What GNU Radio's File Meta Sink writes. */
@NullMarked
package lowcrest.recording.grmeta;

import org.jspecify.annotations.NullMarked;
