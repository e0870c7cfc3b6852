/** The experiments of Fonseca Neto, Lima and de Assis, on wavelet channel coding. */
@NullMarked
package lowcrest.lab.papers.fonseca;

import org.jspecify.annotations.NullMarked;
