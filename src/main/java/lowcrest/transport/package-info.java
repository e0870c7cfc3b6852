/** What uses a link, or carries its feedback: files, the tunnel and its ports, and UDP. */
@NullMarked
package lowcrest.transport;

import org.jspecify.annotations.NullMarked;
