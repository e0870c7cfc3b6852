/** What is in a recording, measured in one pass and in bounded memory. */
@NullMarked
package lowcrest.lab.analysis;

import org.jspecify.annotations.NullMarked;
