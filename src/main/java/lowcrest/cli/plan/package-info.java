/** The command that shows how a waveform adapts to one channel. */
@NullMarked
package lowcrest.cli.plan;

import org.jspecify.annotations.NullMarked;
