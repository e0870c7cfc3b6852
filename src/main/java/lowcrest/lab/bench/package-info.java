/** Benchmarks of the chains and of whole nodes. */
@NullMarked
package lowcrest.lab.bench;

import org.jspecify.annotations.NullMarked;
