#pragma once

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <functional>
#include <map>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "air/clock.h"

#define CHECK(condition) check((condition), __LINE__, #condition)
#define CHECK_NEAR(value, expected, margin) check_near(value, expected, margin, __LINE__)

inline void check(bool holds, int line, const std::string& claim) {
    if (holds) return;
    std::fprintf(stderr, "line %d: %s\n", line, claim.c_str());
    std::fflush(stdout);
    std::_Exit(1);
}

inline void check_near(double value, double expected, double margin, int line) {
    check(std::abs(value - expected) <= margin, line,
          "got " + std::to_string(value) + ", expected " + std::to_string(expected));
}

inline void sleep_s(double duration_s) {
    std::this_thread::sleep_for(std::chrono::duration<double>(duration_s));
}

/** Polls, with a limit generous enough for a loaded machine. */
inline bool eventually(const std::function<bool()>& condition) {
    for (const auto limit_s = lowcrest::now_s() + 10; lowcrest::now_s() < limit_s; sleep_s(0.002)) {
        if (condition()) return true;
    }
    return false;
}

inline bool throws(const std::string& text, const std::function<void()>& action) {
    try {
        action();
        return false;
    } catch (const std::exception& error) {
        std::printf("thrown: %s\n", error.what());
        return std::string(error.what()).find(text) != std::string::npos;
    }
}

/** What follows the prefix, such as "hackrf1 burst", in each line of the log that has it. */
inline std::vector<std::string> events(const std::string& prefix) {
    std::ifstream log(std::string(std::getenv("LOWCREST_AIR")) + "/events.log");
    std::vector<std::string> found;
    for (std::string line; std::getline(log, line);) {
        line.erase(0, line.find(' ') + 1);
        if (line.rfind(prefix, 0) == 0) found.push_back(line.substr(prefix.size()));
    }
    return found;
}

inline double air_time_s(const std::string& radio) {
    double total_s = 0;
    for (const std::string& burst : events(radio + " burst ")) {
        total_s += std::stod(burst.substr(burst.find(' ')));
    }
    return total_s;
}

/** Threads, descriptors and mappings of the air, which all must return to where they were. */
inline long resources_in_use() {
    long count = 0;
    for (const char* folder : {"/proc/self/task", "/proc/self/fd"}) {
        count += std::distance(std::filesystem::directory_iterator(folder), {});
    }
    std::ifstream maps("/proc/self/maps");
    for (std::string line; std::getline(maps, line);) {
        count += line.find(std::getenv("LOWCREST_AIR")) != std::string::npos;
    }
    return count;
}

/** Runs the one case that is named, as settings are read once in a process. */
inline int run_case(int argc, char** argv, const std::map<std::string, void (*)()>& cases) {
    CHECK(argc == 2 && cases.count(argv[1]) && std::getenv("LOWCREST_AIR"));
    cases.at(argv[1])();
    return 0;
}
#define CASE(name) {#name, name}
