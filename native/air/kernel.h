#pragma once

// Marks a hot loop. It is compiled twice and chosen at load time, so one build suits any x86-64.
#if defined(__x86_64__)
#define LOWCREST_KERNEL __attribute__((target_clones("avx2", "default")))
#define LOWCREST_FMA_KERNEL __attribute__((target_clones("fma", "default")))
#else
#define LOWCREST_KERNEL
#define LOWCREST_FMA_KERNEL
#endif
