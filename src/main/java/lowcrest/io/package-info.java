/** Files in general: text and tables in and out, writing a file whole, and temporary ones. */
@NullMarked
package lowcrest.io;

import org.jspecify.annotations.NullMarked;
