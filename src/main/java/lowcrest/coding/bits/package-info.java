/** What every code shares: bit fields, checksums, scrambling, interleaving and the quantising of soft bits. */
@NullMarked
package lowcrest.coding.bits;

import org.jspecify.annotations.NullMarked;
