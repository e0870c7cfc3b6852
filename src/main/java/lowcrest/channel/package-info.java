/** What the air and cheap radios do to a signal. */
@NullMarked
package lowcrest.channel;

import org.jspecify.annotations.NullMarked;
