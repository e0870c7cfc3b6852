/** The experiments of Aquino and Mendes, on Walsh-Hadamard precoding. */
@NullMarked
package lowcrest.lab.papers.aquino;

import org.jspecify.annotations.NullMarked;
