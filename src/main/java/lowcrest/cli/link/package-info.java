/** The commands that send and receive a file. */
@NullMarked
package lowcrest.cli.link;

import org.jspecify.annotations.NullMarked;
