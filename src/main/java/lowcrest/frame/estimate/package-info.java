/** Estimates from a frame's training: channel, noise, IQ imbalance, sample clock and phase. */
@NullMarked
package lowcrest.frame.estimate;

import org.jspecify.annotations.NullMarked;
