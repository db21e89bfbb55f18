#include "sim/verify/watchdog.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "model/base/error.h"

enum { PATIENCE_SECONDS = 2 };

typedef struct {
    const char *place, *advice;
    atomic_uint_fast64_t cycle;
    atomic_bool fed;
    clockid_t cpu_time; /* of the thread that is watched */
    pthread_t thread;
    bool running;
} Watchdog;

static _Thread_local Watchdog own;

static void *watch(void *context) {
    Watchdog *watchdog = context;
    do {
        atomic_store(&watchdog->fed, false);
        struct timespec left = {.tv_sec = PATIENCE_SECONDS};
        if (clock_nanosleep(watchdog->cpu_time, 0, &left, NULL) != 0) {
            atomic_store(&watchdog->fed, true);
            sleep(1);
        }
    } while (atomic_load(&watchdog->fed));

    /* Not through stderr's stream, which a $display in the loop may hold. */
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
    dprintf(STDERR_FILENO,
            "\nmmusim: %s, at cycle %" PRIuFAST64
            ":\n  the Verilog hangs: this cycle has taken %d s of CPU "
            "time, so look for a loop that does not end\n%s\n",
            watchdog->place, atomic_load(&watchdog->cycle), PATIENCE_SECONDS, watchdog->advice);
    _exit(STATUS_MISMATCH);
}

void watchdog_start(const char *place, const char *advice) {
    own.place = place;
    own.advice = advice;
    watchdog_feed(0);
    own.running = pthread_getcpuclockid(pthread_self(), &own.cpu_time) == 0 &&
                  pthread_create(&own.thread, NULL, watch, &own) == 0;
}

void watchdog_stop(void) {
    if (own.running) {
        pthread_cancel(own.thread);
        pthread_join(own.thread, NULL);
        own.running = false;
    }
}

void watchdog_feed(uint64_t cycle) {
    atomic_store_explicit(&own.cycle, cycle, memory_order_relaxed);
    atomic_store_explicit(&own.fed, true, memory_order_relaxed);
}
