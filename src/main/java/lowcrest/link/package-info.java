/** Numbered datagrams, selective repeats, feedback and the choice of mode. No threads, no sockets; time is passed in, in samples. */
@NullMarked
package lowcrest.link;

import org.jspecify.annotations.NullMarked;
