/** The experiments of Kliks and Bogucka, on loading for GMC. */
@NullMarked
package lowcrest.lab.papers.kliks;

import org.jspecify.annotations.NullMarked;
