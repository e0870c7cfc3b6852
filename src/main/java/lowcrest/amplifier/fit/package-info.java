/** From recordings of an amplifier's input and output to its model. */
@NullMarked
package lowcrest.amplifier.fit;

import org.jspecify.annotations.NullMarked;
