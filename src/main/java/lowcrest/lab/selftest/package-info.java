/** First contact, measured: checks of one radio, or of two on a cable, and the config that follows from them. */
@NullMarked
package lowcrest.lab.selftest;

import org.jspecify.annotations.NullMarked;
