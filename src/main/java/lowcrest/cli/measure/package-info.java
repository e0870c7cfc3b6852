/** The command that measures a link through radios. */
@NullMarked
package lowcrest.cli.measure;

import org.jspecify.annotations.NullMarked;
