/** The HackRF driver, on libhackrf. */
@NullMarked
package lowcrest.radio.hackrf;

import org.jspecify.annotations.NullMarked;
