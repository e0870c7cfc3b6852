#pragma once

#include <fstream>
#include <string>

#include "air/settings.h"

namespace lowcrest {

/** A file of words, each of which gives every process on this air a driver's or a board's habit. */
inline std::string habits_path() { return air_path("habits"); }

inline bool has_habit(const std::string& name) {
    std::ifstream words(habits_path());
    for (std::string word; words >> word;) {
        if (word == name) return true;
    }
    return false;
}

}  // namespace lowcrest
