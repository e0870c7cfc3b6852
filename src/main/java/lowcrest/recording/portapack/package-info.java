/** A PortaPack's captures. */
@NullMarked
package lowcrest.recording.portapack;

import org.jspecify.annotations.NullMarked;
