/** The driver for any SoapySDR device. */
@NullMarked
package lowcrest.radio.soapy;

import org.jspecify.annotations.NullMarked;
