/** The command that runs the benchmarks. */
@NullMarked
package lowcrest.cli.bench;

import org.jspecify.annotations.NullMarked;
