/** Memory polynomials, and the least-squares problem that fits their terms. */
@NullMarked
package lowcrest.amplifier.polynomial;

import org.jspecify.annotations.NullMarked;
