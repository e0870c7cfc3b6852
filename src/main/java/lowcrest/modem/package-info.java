/** Modes, their ids on the air, and the whole transmit and receive chains as plain objects. */
@NullMarked
package lowcrest.modem;

import org.jspecify.annotations.NullMarked;
