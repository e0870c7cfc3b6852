/** Wavelet channel coding, which spreads each symbol over many chips. */
@NullMarked
package lowcrest.coding.wavelet;

import org.jspecify.annotations.NullMarked;
