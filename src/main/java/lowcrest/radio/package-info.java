/** One interface over everything that samples go to and come from: simulated air and recordings. */
@NullMarked
package lowcrest.radio;

import org.jspecify.annotations.NullMarked;
