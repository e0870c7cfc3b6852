/** Bits to symbols and back: checksums, scrambler, codes, interleaver and constellations. */
@NullMarked
package lowcrest.coding;

import org.jspecify.annotations.NullMarked;
