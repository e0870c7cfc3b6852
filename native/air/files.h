#pragma once

#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <stdexcept>
#include <string>
#include <system_error>

#include "air/settings.h"

namespace lowcrest {

/** An open file in the air folder, created if need be. */
class AirFile {
public:
    AirFile(const std::string& name, int flags) : path_(air_path(name)) {
        descriptor_ = open(path_.c_str(), flags | O_CREAT | O_CLOEXEC, 0600);
        if (descriptor_ < 0) fail();
    }
    ~AirFile() { close(descriptor_); }
    AirFile(const AirFile&) = delete;
    AirFile& operator=(const AirFile&) = delete;

    int descriptor() const { return descriptor_; }
    [[noreturn]] void fail() const {
        throw std::system_error(errno, std::generic_category(), path_);
    }

private:
    std::string path_;
    int descriptor_;
};

/** A T that all processes on the air share. It starts as zeros, which must be a valid state. */
template <typename T>
class Shared {
public:
    explicit Shared(const std::string& name) {
        const AirFile file(name, O_RDWR);
        if (ftruncate(file.descriptor(), sizeof(T)) != 0) file.fail();
        void* memory =
            mmap(nullptr, sizeof(T), PROT_READ | PROT_WRITE, MAP_SHARED, file.descriptor(), 0);
        if (memory == MAP_FAILED) file.fail();
        value_ = static_cast<T*>(memory);
    }
    ~Shared() { munmap(value_, sizeof(T)); }
    Shared(const Shared&) = delete;
    Shared& operator=(const Shared&) = delete;

    T* operator->() const { return value_; }
    T& operator*() const { return *value_; }

private:
    T* value_;
};

struct DeviceBusy : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/** Sole use of a radio. The kernel drops the lock when its process dies, as it does for USB. */
class Claim {
public:
    explicit Claim(const std::string& radio) : file_(radio + ".lock", O_RDWR) {
        if (flock(file_.descriptor(), LOCK_EX | LOCK_NB) == 0) return;
        if (errno != EWOULDBLOCK) file_.fail();
        throw DeviceBusy("emulated radio " + radio + " is busy: another program has it open");
    }
    // A forked child may still hold a copy of the descriptor, so closing alone is not enough.
    ~Claim() { flock(file_.descriptor(), LOCK_UN); }

private:
    AirFile file_;
};

}  // namespace lowcrest
