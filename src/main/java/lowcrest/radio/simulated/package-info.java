/** Radios with no hardware: simulated air, and recordings. */
@NullMarked
package lowcrest.radio.simulated;

import org.jspecify.annotations.NullMarked;
