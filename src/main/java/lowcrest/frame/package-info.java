/** The frame around a payload: sync field, training, header, and the receiver's search, estimation and tracking. */
@NullMarked
package lowcrest.frame;

import org.jspecify.annotations.NullMarked;
