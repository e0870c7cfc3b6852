/** Selective-repeat ARQ: the windows, the ledger of frames, and sessions. */
@NullMarked
package lowcrest.link.arq;

import org.jspecify.annotations.NullMarked;
