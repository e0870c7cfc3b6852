/** Experiments with known frames, and the channels that they meet. */
@NullMarked
package lowcrest.lab.measure;

import org.jspecify.annotations.NullMarked;
