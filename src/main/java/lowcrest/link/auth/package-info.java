/** Authentication of the air with a shared key: against forgery and replay, and with nothing hidden. */
@NullMarked
package lowcrest.link.auth;

import org.jspecify.annotations.NullMarked;
