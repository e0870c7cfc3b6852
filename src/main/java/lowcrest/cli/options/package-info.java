/** Groups of options that several commands take. */
@NullMarked
package lowcrest.cli.options;

import org.jspecify.annotations.NullMarked;
