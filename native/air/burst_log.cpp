#include "air/burst_log.h"

namespace lowcrest {
namespace {

constexpr Seconds BRIDGED_GAP_S = 0.2e-3L;
/** Short, so that little is missing from the log when a process is killed. */
constexpr Seconds LONGEST_PIECE_S = 0.1L;
/** Two blocks are shorter than the bridged gap at any transmit rate, so gaps inside can pass. */
constexpr int64_t BLOCK_SAMPLES = 64;

bool is_silent(const int16_t* iq, int64_t count) {
    int16_t bits = 0;
    for (int64_t n = 0; n < 2 * count; n++) bits |= iq[n];
    return bits == 0;
}

}  // namespace

void BurstLog::queued(const int16_t* iq, int64_t first, int64_t count) {
    for (int64_t block = 0; block < count; block += BLOCK_SAMPLES) {
        int64_t from = block;
        int64_t to = std::min(count, block + BLOCK_SAMPLES);
        if (is_silent(iq + 2 * from, to - from)) continue;
        while (is_silent(iq + 2 * from, 1)) from++;
        while (is_silent(iq + 2 * (to - 1), 1)) to--;
        if (!waiting_.empty() && first + from - waiting_.back().end < BLOCK_SAMPLES) {
            waiting_.back().end = first + to;
        } else {
            waiting_.push_back({first + from, first + to});
        }
    }
}

void BurstLog::discard_from(int64_t index) {
    while (!waiting_.empty() && waiting_.back().first >= index) waiting_.pop_back();
    if (!waiting_.empty()) waiting_.back().end = std::min(waiting_.back().end, index);
}

void BurstLog::sent(const Stretch& stretch, int64_t end) {
    while (!waiting_.empty() && waiting_.front().first < end) {
        Run& run = waiting_.front();
        const int64_t gone = std::min(run.end, end);
        extend(stretch.time_of(run.first), stretch.time_of(gone));
        run.first = gone;
        if (run.first == run.end) waiting_.pop_front();
    }
}

void BurstLog::silent_until(Seconds time_s) {
    if (end_s_ == start_s_ || time_s - end_s_ < BRIDGED_GAP_S) return;
    log_.write_burst(start_s_, end_s_ - start_s_);
    start_s_ = end_s_;
}

void BurstLog::extend(Seconds start_s, Seconds end_s) {
    silent_until(start_s);
    if (end_s_ == start_s_) start_s_ = start_s;
    end_s_ = end_s;
    for (; end_s_ - start_s_ > LONGEST_PIECE_S; start_s_ += LONGEST_PIECE_S) {
        log_.write_burst(start_s_, LONGEST_PIECE_S);
    }
}

}  // namespace lowcrest
