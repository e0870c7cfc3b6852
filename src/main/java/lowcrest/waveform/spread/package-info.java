/** Symbols spread over many chips: wavelet channel coding, spread-response precoding and spread signatures. */
@NullMarked
package lowcrest.waveform.spread;

import org.jspecify.annotations.NullMarked;
