/** Error counts, their intervals, and the closed forms that they are held against. */
@NullMarked
package lowcrest.lab.stats;

import org.jspecify.annotations.NullMarked;
