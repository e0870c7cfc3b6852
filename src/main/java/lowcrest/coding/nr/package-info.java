/** The LDPC codes of 5G NR, at any rate. */
@NullMarked
package lowcrest.coding.nr;

import org.jspecify.annotations.NullMarked;
