/** Amplifier models, and what is done to a signal ahead of one: crest reduction, back-off and predistortion. */
@NullMarked
package lowcrest.amplifier;

import org.jspecify.annotations.NullMarked;
