/** How any package says that a failure is the user's to mend. */
@NullMarked
package lowcrest.fault;

import org.jspecify.annotations.NullMarked;
