/** The commands that run sweeps, here or on a cluster. */
@NullMarked
package lowcrest.cli.sweep;

import org.jspecify.annotations.NullMarked;
