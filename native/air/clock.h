#pragma once

#include <time.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <mutex>

namespace lowcrest {

/** CLOCK_MONOTONIC time. A double would blur sample timing after a few days of uptime. */
using Seconds = long double;

constexpr Seconds NEVER_S = 1e18L;

inline Seconds now_s() {
    timespec time{};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec * 1e-9L;
}

/** Waits for a notification or the deadline; may also return early, so callers loop. */
inline void wait_until(std::condition_variable& changed, std::unique_lock<std::mutex>& lock,
                       Seconds deadline_s) {
    const Seconds wait_s = std::clamp(deadline_s - now_s(), 0.0L, 1.0L);
    changed.wait_for(lock, std::chrono::nanoseconds(static_cast<long long>(wait_s * 1e9L) + 1));
}

}  // namespace lowcrest
