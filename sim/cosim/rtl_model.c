#include "sim/cosim/rtl_model.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/bits.h"
#include "model/base/text.h"
#include "sim/system/files.h"

struct RtlModel {
    const RtlBridge *bridge;
    Simulation *simulation;
    bool systemc;
    /* The FST writer needs a place where it can seek and keep side files. */
    const char *wave_scratch;
};

/* Every SystemC design in the process goes through the one library, which is not thread-safe. */
static pthread_mutex_t systemc_lock = PTHREAD_MUTEX_INITIALIZER;

static const RtlBridge *enter(const RtlModel *model) {
    if (model->systemc) {
        pthread_mutex_lock(&systemc_lock);
    }
    return model->bridge;
}

static const char *leave(const RtlModel *model, const char *failure) {
    if (model->systemc) {
        pthread_mutex_unlock(&systemc_lock);
    }
    return failure;
}

/* Calls one of the bridge's functions that can fail. */
#define CALL(model, function, ...) leave(model, enter(model)->function(__VA_ARGS__))

static bool check(const char *failure, Error *error) {
    return failure == NULL ||
           FAIL(error, STATUS_MISMATCH, "the RTL stopped: %s%s", failure,
                strstr(failure, "did not converge") != NULL ? " Look for a combinational loop."
                                                            : "");
}

static bool check_output(const char *failure, const char *what, Error *error) {
    return failure == NULL || FAIL(error, STATUS_TOOL, "cannot write the %s: %s", what, failure);
}

static bool load(RtlModel *model, const char *path, Error *error) {
    /* Never unloaded: Verilator leaves destructors behind in every thread that ran it. */
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    model->bridge = library != NULL ? dlsym(library, "rtl_bridge") : NULL;
    if (model->bridge != NULL) {
        return true;
    }
    const char *cause = dlerror();
    if (cause != NULL && strstr(cause, "libsystemc") != NULL) {
        return FAIL(error, STATUS_TOOL, "%s; install the package libsystemc-dev", cause);
    }
    return FAIL(error, STATUS_TOOL, "cannot load %s; delete its directory to have it rebuilt",
                cause != NULL ? cause : path);
}

RtlModel *rtl_model_create(const RtlBuild *build, int seed, Error *error) {
    const char *path = verilate(build, error);
    RtlModel *model = NEW(RtlModel);
    model->systemc = build->simulator == SIMULATOR_SYSTEMC;
    bool created = path != NULL && load(model, path, error) &&
                   check(CALL(model, create, seed, &model->simulation), error);
    if (!created) {
        rtl_model_destroy(model);
        return NULL;
    }
    return model;
}

static void drop_wave_scratch(RtlModel *model) {
    if (model->wave_scratch != NULL) {
        directory_remove(model->wave_scratch);

        model->wave_scratch = NULL;
    }
}

void rtl_model_destroy(RtlModel *model) {
    if (model == NULL) {
        return;
    }
    if (model->simulation != NULL) {
        enter(model)->destroy(model->simulation);
        leave(model, NULL);
    }
    drop_wave_scratch(model);
    free(model);
}

const RtlPort *rtl_model_port(const RtlModel *model, const char *name, Error *error) {
    const RtlPort *ports = model->bridge->ports(model->simulation);
    for (const RtlPort *port = ports; port->name != NULL; port++) {
        /* Verilator puts this before a name that C++ might have a use for. */
        size_t escape = strncmp(port->name, "__SYM__", 7) == 0 ? 7 : 0;
        if (strcmp(port->name + escape, name) == 0) {
            return port;
        }
    }
    error_set(error, STATUS_INPUT, "the RTL has no port named %s", name);
    return NULL;
}

uint64_t rtl_port_read(const RtlPort *port) {
    if (port->bits <= 8) {
        return *(const uint8_t *)port->value;
    }
    if (port->bits <= 16) {
        return *(const uint16_t *)port->value;
    }
    if (port->bits <= 32) {
        return *(const uint32_t *)port->value;
    }
    uint64_t value = 0;
    memcpy(&value, port->value, sizeof value);
    return value;
}

void rtl_port_write(const RtlPort *port, uint64_t value) {
    value &= low_mask(port->bits);
    if (port->bits <= 8) {
        *(uint8_t *)port->value = (uint8_t)value;
    } else if (port->bits <= 16) {
        *(uint16_t *)port->value = (uint16_t)value;
    } else if (port->bits <= 32) {
        *(uint32_t *)port->value = (uint32_t)value;
    } else {
        memcpy(port->value, &value, sizeof value);
    }
}

bool rtl_model_settle(RtlModel *model, Error *error) {
    return check(CALL(model, settle, model->simulation), error);
}

bool rtl_model_clock(RtlModel *model, Error *error) {
    return check(CALL(model, clock, model->simulation, NULL, NULL), error);
}

bool rtl_model_step(RtlModel *model, EdgeHook mid_cycle, void *context, Error *error) {
    return check(CALL(model, step, model->simulation, mid_cycle, context), error);
}

bool rtl_model_write_coverage(RtlModel *model, const char *path, Error *error) {
    return check_output(CALL(model, write_coverage, model->simulation, path), "coverage", error);
}

void *rtl_model_state(RtlModel *model, size_t *size) {
    return model->bridge->state(model->simulation, size);
}

bool rtl_model_start_wave(RtlModel *model, uint64_t cycle, Error *error) {
    model->wave_scratch = directory_make_scratch(error);
    if (model->wave_scratch == NULL) {
        return false;
    }
    const char *fst = text_keep("%s/wave.fst", model->wave_scratch);
    return check_output(CALL(model, start_wave, model->simulation, fst, cycle), "waveform", error);
}

bool rtl_model_end_wave(RtlModel *model, const char *path, WaveFormat format, uint64_t idle_cycles,
                        Error *error) {
    const char *file =
        text_keep("%s/wave.%s", model->wave_scratch, format == WAVE_VCD ? "vcd" : "fst");
    const char *failure =
        CALL(model, end_wave, model->simulation, idle_cycles, format == WAVE_VCD ? file : NULL);
    bool written = check_output(failure, "waveform", error) && file_copy(file, path, error);
    drop_wave_scratch(model);
    return written;
}
