/** Finds the level at which each frame meets a back-off or an ACLR limit. */
@NullMarked
package lowcrest.amplifier.drive;

import org.jspecify.annotations.NullMarked;
