/** Reads frames out of a stream, part by part. */
@NullMarked
package lowcrest.frame.read;

import org.jspecify.annotations.NullMarked;
