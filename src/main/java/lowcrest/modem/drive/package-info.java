/** From a modulated frame to the converter: crest reduction, back-off and predistortion. */
@NullMarked
package lowcrest.modem.drive;

import org.jspecify.annotations.NullMarked;
