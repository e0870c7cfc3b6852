/** Curves and grids of results. */
@NullMarked
package lowcrest.lab.plot;

import org.jspecify.annotations.NullMarked;
