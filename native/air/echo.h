#pragma once

#include <vector>

#include "air/field.h"
#include "air/mixer.h"
#include "air/settings.h"

namespace lowcrest {

/** A second path for all that a receiver hears: later by whole samples, weaker, and shifted. */
class Echo {
public:
    Echo(const Multipath& multipath, double rate_hz);

    /** Fields must follow each other. */
    void add_to(Field& field);

private:
    Multipath multipath_;
    Mixer doppler_;
    std::vector<float> re_;  // the samples still on their way
    std::vector<float> im_;
};

}  // namespace lowcrest
