/** What uses a link: files. */
@NullMarked
package lowcrest.transport;

import org.jspecify.annotations.NullMarked;
