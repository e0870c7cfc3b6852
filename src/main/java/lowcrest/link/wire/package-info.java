/** The bytes that nodes exchange: records, feedback and greetings. */
@NullMarked
package lowcrest.link.wire;

import org.jspecify.annotations.NullMarked;
