/** Files in general: writing one whole, and temporary ones. */
@NullMarked
package lowcrest.io;

import org.jspecify.annotations.NullMarked;
