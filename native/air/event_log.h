#pragma once

#include <string>

#include "air/clock.h"
#include "air/files.h"
#include "air/radio_id.h"

namespace lowcrest {

/** One radio's lines in events.log. */
class EventLog {
public:
    explicit EventLog(RadioId radio);

    void write(const std::string& event) const;
    /** Writes the value rounded to a whole number. */
    void write(const std::string& event, double value) const;
    void write_burst(Seconds start_s, Seconds duration_s) const;

private:
    std::string radio_;
    AirFile file_;
};

}  // namespace lowcrest
