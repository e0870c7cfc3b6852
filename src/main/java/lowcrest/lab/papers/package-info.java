/** The papers' experiments, run on the link's own blocks with ideal timing and channel knowledge. */
@NullMarked
package lowcrest.lab.papers;

import org.jspecify.annotations.NullMarked;
