/** Measurements of the product: error curves and speed. */
@NullMarked
package lowcrest.lab;

import org.jspecify.annotations.NullMarked;
