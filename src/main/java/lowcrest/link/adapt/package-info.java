/** Link adaptation: forecasts the channel from CSI feedback, and picks each frame's waveform and MCS. */
@NullMarked
package lowcrest.link.adapt;

import org.jspecify.annotations.NullMarked;
