/** Walsh-Hadamard precoding (Aquino and Mendes, 2017). */
@NullMarked
package lowcrest.waveform.wht;

import org.jspecify.annotations.NullMarked;
