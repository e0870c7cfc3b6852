/** IEEE 802.11a/g frames from samples, by the blocks of the link's receiver, and into pcap. */
@NullMarked
package lowcrest.wifi;

import org.jspecify.annotations.NullMarked;
