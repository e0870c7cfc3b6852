/** FIR filters, their windows, and the resamplers made of them. */
@NullMarked
package lowcrest.dsp.filter;

import org.jspecify.annotations.NullMarked;
