/** The command that shows a simulated link on a page with controls. */
@NullMarked
package lowcrest.cli.demo;

import org.jspecify.annotations.NullMarked;
