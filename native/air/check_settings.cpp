// Lets the launcher refuse a bad LOWCREST_EMULATE before any command starts.
#include <cstdio>
#include <stdexcept>

#include "air/settings.h"

int main() {
    try {
        lowcrest::settings();
        return 0;
    } catch (const std::runtime_error& error) {
        std::fprintf(stderr, "emulate: %s\n", error.what());
        return 2;
    }
}
