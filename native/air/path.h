#pragma once

#include <optional>
#include <vector>

#include "air/emission.h"
#include "air/field.h"
#include "air/files.h"
#include "air/mixer.h"
#include "air/radio_id.h"
#include "air/resampler.h"

namespace lowcrest {

/**
 * The way from one transmitter to one receiver. The band that both radios pass is moved to zero,
 * filtered and resampled in one step, then moved to where the receiver's tuning puts it.
 */
class Path {
public:
    explicit Path(RadioId transmitter) : emission_(transmitter.name() + ".air") {}

    /** Adds what the transmitter sent during the field's time, and returns whether there was any. */
    bool add_to(Field& field, const Tuning& receiver, const Oscillator& oscillator);

private:
    /** The band that both radios pass, measured from the transmitter's carrier. */
    struct Overlap {
        double low_hz;
        double high_hz;
        double carrier_difference_hz;
        double transmit_rate_hz;
        double receive_rate_hz;

        Overlap(const Tuning& transmitter, const Tuning& receiver);
        bool operator==(const Overlap& other) const;
        double centre_hz() const { return (low_hz + high_hz) / 2; }
        double step() const { return transmit_rate_hz / receive_rate_hz; }
    };

    /** Costly to make, so kept while the tunings stay. */
    struct Filters {
        explicit Filters(const Overlap& band);

        Overlap overlap;
        Mixer to_zero;
        Resampler resampler;
        Mixer to_receiver;
    };

    bool add_stretch(const Stretch& stretch, Field& field, const Tuning& receiver,
                     const Oscillator& oscillator);
    bool load(const Stretch& stretch, int64_t first, int count);

    Shared<Emission> emission_;
    std::optional<Filters> filters_;
    std::vector<float> sent_re_;
    std::vector<float> sent_im_;
    Field heard_{};
};

}  // namespace lowcrest
