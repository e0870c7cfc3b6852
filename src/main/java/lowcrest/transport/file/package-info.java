/** Files and byte streams over a link, with their resuming. */
@NullMarked
package lowcrest.transport.file;

import org.jspecify.annotations.NullMarked;
