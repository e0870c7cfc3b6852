/** One interface over everything that samples go to and come from: simulated air, recordings, HackRFs and SoapySDR devices. */
@NullMarked
package lowcrest.radio;

import org.jspecify.annotations.NullMarked;
