#include "air/event_log.h"

#include <cmath>
#include <cstdio>

namespace lowcrest {
namespace {

/** Built from integers because %f follows the host process's locale. */
std::string decimal(Seconds time_s) {
    const long long time_us = std::llround(time_s * 1e6L);
    char text[32];
    std::snprintf(text, sizeof text, "%lld.%06lld", time_us / 1000000, time_us % 1000000);
    return text;
}

}  // namespace

EventLog::EventLog(RadioId radio)
    : radio_(radio.name()), file_("events.log", O_WRONLY | O_APPEND) {}

void EventLog::write(const std::string& event) const {
    // One write to an O_APPEND file keeps lines from different processes whole.
    const std::string line = decimal(now_s()) + " " + radio_ + " " + event + "\n";
    if (::write(file_.descriptor(), line.data(), line.size()) < 0) std::perror("events.log");
}

void EventLog::write(const std::string& event, double value) const {
    write(event + " " + std::to_string(std::llround(value)));
}

void EventLog::write_burst(Seconds start_s, Seconds duration_s) const {
    write("burst " + decimal(start_s) + " " + decimal(std::max(duration_s, 1e-6L)));
}

}  // namespace lowcrest
