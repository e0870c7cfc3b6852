/** Measurements of a signal: spectrum, leakage, power and its distribution. */
@NullMarked
package lowcrest.dsp.meter;

import org.jspecify.annotations.NullMarked;
