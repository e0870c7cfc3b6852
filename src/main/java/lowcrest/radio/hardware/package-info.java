/** What all hardware radios share: tuning, automatic gain, turn-round, and stopping the transmitter. */
@NullMarked
package lowcrest.radio.hardware;

import org.jspecify.annotations.NullMarked;
