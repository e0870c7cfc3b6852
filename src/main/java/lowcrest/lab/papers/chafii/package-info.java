/** The experiments of Chafii et al., on adaptive wavelet packet modulation. */
@NullMarked
package lowcrest.lab.papers.chafii;

import org.jspecify.annotations.NullMarked;
