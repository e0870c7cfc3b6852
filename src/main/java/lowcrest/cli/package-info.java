/** The commands, their options and configuration files. No signal processing. */
@NullMarked
package lowcrest.cli;

import org.jspecify.annotations.NullMarked;
