/** Wornell's experiments, on multirate modulation. */
@NullMarked
package lowcrest.lab.papers.wornell;

import org.jspecify.annotations.NullMarked;
