/** Runs an amplifier's learner beside a sending node. */
@NullMarked
package lowcrest.station.learn;

import org.jspecify.annotations.NullMarked;
