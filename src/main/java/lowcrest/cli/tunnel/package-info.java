/** The command that carries datagrams both ways. */
@NullMarked
package lowcrest.cli.tunnel;

import org.jspecify.annotations.NullMarked;
