/** What every command shares: configuration files, output files, progress and exit codes. */
@NullMarked
package lowcrest.cli.job;

import org.jspecify.annotations.NullMarked;
