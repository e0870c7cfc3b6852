/** Puts a recording through an amplifier and simulated air. */
@NullMarked
package lowcrest.lab.impair;

import org.jspecify.annotations.NullMarked;
