/** Radios that are streams of samples, with no hardware: recordings and pipes. */
@NullMarked
package lowcrest.radio.stream;

import org.jspecify.annotations.NullMarked;
