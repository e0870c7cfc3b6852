/** The LDPC codes of IEEE 802.11n. */
@NullMarked
package lowcrest.coding.ldpc;

import org.jspecify.annotations.NullMarked;
