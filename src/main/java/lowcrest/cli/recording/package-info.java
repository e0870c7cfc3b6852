/** The commands that make, change, play and analyse recordings. */
@NullMarked
package lowcrest.cli.recording;

import org.jspecify.annotations.NullMarked;
