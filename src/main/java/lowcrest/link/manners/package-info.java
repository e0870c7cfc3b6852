/** Manners on the air: a call sign, a duty cycle and listening first, as state machines that are told the time. */
@NullMarked
package lowcrest.link.manners;

import org.jspecify.annotations.NullMarked;
