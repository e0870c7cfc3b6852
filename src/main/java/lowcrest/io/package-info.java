/** Text and tables, in and out. */
@NullMarked
package lowcrest.io;

import org.jspecify.annotations.NullMarked;
