/** The Disruptor rings that run the stages, and the life cycle of a node. */
@NullMarked
package lowcrest.pipeline;

import org.jspecify.annotations.NullMarked;
