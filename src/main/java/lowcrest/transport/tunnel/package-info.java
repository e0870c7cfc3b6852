/** UDP datagrams and IP packets over a two-way link. */
@NullMarked
package lowcrest.transport.tunnel;

import org.jspecify.annotations.NullMarked;
