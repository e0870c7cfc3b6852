/** Parts of a result that several commands show. */
@NullMarked
package lowcrest.cli.results;

import org.jspecify.annotations.NullMarked;
