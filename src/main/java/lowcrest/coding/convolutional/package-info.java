/** The K = 7 convolutional code, its puncturing, and its Viterbi decoder. */
@NullMarked
package lowcrest.coding.convolutional;

import org.jspecify.annotations.NullMarked;
