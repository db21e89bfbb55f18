/* The run of `mmusim verify` that `make test` makes. A mutant of the MMU faces a part of it. */
#pragma once

enum { DEFAULT_RUN_SEED = 1, DEFAULT_RUN_CYCLES = 100000 };
