/**
 * lowcrest as a library. Choose {@link lowcrest.api.Settings}, then run a {@link lowcrest.api.SimulatedLink}, or put a {@link
 * lowcrest.api.Transmitter} and a {@link lowcrest.api.Receiver} on your own radio. {@link lowcrest.api.Lowcrest} runs any command.
 *
 * <p>Bad settings or input raise an {@code IllegalArgumentException} whose message names the cause. Settings and results are
 * immutable; any other object is for one thread at a time.
 */
@NullMarked
package lowcrest.api;

import org.jspecify.annotations.NullMarked;
