/** Sample buffers and the arithmetic on them: transforms, filters, noise and signal metrics. */
@NullMarked
package lowcrest.dsp;

import org.jspecify.annotations.NullMarked;
