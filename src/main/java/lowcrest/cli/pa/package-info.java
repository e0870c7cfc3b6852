/** The amplifier bench's commands. */
@NullMarked
package lowcrest.cli.pa;

import org.jspecify.annotations.NullMarked;
