/** Medium access: state machines that are told the time, and decide when a node transmits. */
@NullMarked
package lowcrest.link.mac;

import org.jspecify.annotations.NullMarked;
