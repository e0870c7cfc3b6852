#pragma once

#include "air/clock.h"
#include "air/field.h"
#include "air/radio_id.h"

namespace lowcrest {

/**
 * How a radio's carrier strays from a steady one: phase noise, thermal drift, and settling after
 * keying. The phase depends on the time alone, so it is continuous however a stream is cut.
 * It holds only numbers, as a transmitter shares it with other processes.
 */
struct Oscillator {
    /** As this process's settings have it, starting to warm up now. */
    static Oscillator of(RadioId radio);

    double noise_rad;  // rms
    int noise_offset;
    double drift_ppm;  // once warm
    Seconds cold_s;
    double settling_s;  // a time constant; 0 for a carrier that has not been keyed
    Seconds keyed_s;
};

/** Turns a field by the sender's stray phase less the listener's. */
void add_stray_phase(Field& field, const Oscillator& sender, const Oscillator& listener,
                     double carrier_hz, double rate_hz);

}  // namespace lowcrest
