/** The command that decodes 802.11a/g. */
@NullMarked
package lowcrest.cli.wifi;

import org.jspecify.annotations.NullMarked;
