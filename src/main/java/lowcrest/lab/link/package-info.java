/** The ends of a file's transfer and their reports, which the commands and the library share. */
@NullMarked
package lowcrest.lab.link;

import org.jspecify.annotations.NullMarked;
