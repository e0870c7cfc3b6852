/** Whole links on one thread, for comparing the policy with its rivals. */
@NullMarked
package lowcrest.lab.goodput;

import org.jspecify.annotations.NullMarked;
