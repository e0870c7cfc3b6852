/** How any package says what went wrong: the user's input, or a bug; and the log. */
@NullMarked
package lowcrest.fault;

import org.jspecify.annotations.NullMarked;
