/* Runs inside qemu-user, and puts every fetch, load and store into the channel. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "sim/record/channel.h"
#include "sim/record/qemu_api.h"

#define UNUSED __attribute__((unused))

enum { WAIT_MICROSECONDS = 1000, LONGEST_BLOCK = 4096, GROUP = 8 };

int qemu_plugin_version = 1;

static Channel *channel; /* NULL in a forked child, which is not traced */

/* A call for each instruction would be slow. A block's fetches are packed when it is translated,
 * and put as late as may be: before a data access, the next block or a system call. A signal
 * within a block thus leaves the count of fetches out by up to that block. */
typedef struct {
    size_t count;
    uint64_t fetches[];
} Block;

static _Thread_local struct {
    Chunk *filling;
    const uint64_t *next_fetch, *block_end;
} self __attribute__((tls_model("initial-exec")));

__attribute__((noinline)) static Chunk *take_chunk(void) {
    static Chunk discarded;
    while (channel != NULL) {
        for (Chunk *chunk = channel->chunks; chunk < channel->chunks + CHANNEL_CHUNKS; chunk++) {
            uint64_t turn = CHUNK_FREE;
            if (chunk->turn == turn &&
                atomic_compare_exchange_strong(&chunk->turn, &turn, CHUNK_FILLING)) {
                return chunk;
            }
        }
        usleep(WAIT_MICROSECONDS);
    }
    discarded.count = 0;
    return &discarded;
}

static void hand_over(void) {
    if (self.filling != NULL && channel != NULL) {
        self.filling->turn = FIRST_TURN + channel->turns++;
    }
    self.filling = NULL;
}

/* Puts the fetches before `end`, and then `access` unless it is 0. */
static inline void put(const uint64_t *end, uint64_t access) {
    if (self.filling == NULL) {
        self.filling = take_chunk();
    }
    Chunk *chunk = self.filling;
    uint32_t count = atomic_load_explicit(&chunk->count, memory_order_relaxed);
    /* Whole groups are copied, which spares a branch that is hard to predict. */
    ptrdiff_t fetches = end - self.next_fetch;
    if (end <= self.block_end && fetches >= 0 && fetches <= LONGEST_BLOCK && end != NULL) {
        ptrdiff_t done = 0;
        do {
            memcpy(&chunk->accesses[count + done], self.next_fetch + done, GROUP * sizeof *end);
        } while ((done += GROUP) < fetches);
        count += (uint32_t)fetches;
        self.next_fetch = end;
    }
    chunk->accesses[count] = access;
    count += access != 0;
    atomic_store_explicit(&chunk->count, count, memory_order_relaxed);
    if (count >= CHUNK_ACCESSES - LONGEST_BLOCK - GROUP) {
        hand_over();
    }
}

static void on_block(UNUSED unsigned cpu, void *data) {
    const Block *block = data;
    put(self.block_end, 0);
    self.next_fetch = block->fetches;
    self.block_end = block->fetches + block->count;
}

static void on_data(UNUSED unsigned cpu, uint32_t access, uint64_t address, void *fetches_end) {
    put(fetches_end, pack_access(address, UINT64_C(1) << qemu_plugin_mem_size_shift(access),
                                 qemu_plugin_mem_is_store(access) ? RECORD_STORE : RECORD_LOAD));
}

static void on_trap(UNUSED unsigned cpu, UNUSED void *data) {
    if (channel != NULL) {
        channel->trapped = true;
    }
}

/* Blocks are never freed: QEMU does not say when it is done with one. */
static void on_translation(UNUSED uint64_t plugin, QemuBlock *translated) {
    static const char ud2[] = {0x0f, 0x0b};
    if (channel == NULL) {
        return;
    }
    size_t count = qemu_plugin_tb_n_insns(translated);
    Block *block = calloc(1, sizeof(Block) + (count + GROUP) * sizeof(uint64_t));
    if (block == NULL || count > LONGEST_BLOCK) {
        abort();
    }
    block->count = count;
    qemu_plugin_register_vcpu_tb_exec_cb(translated, on_block, QEMU_NO_REGISTERS, block);
    for (size_t i = 0; i < count; i++) {
        QemuInstruction *instruction = qemu_plugin_tb_get_insn(translated, i);
        size_t size = qemu_plugin_insn_size(instruction);
        block->fetches[i] = pack_access(qemu_plugin_insn_vaddr(instruction), size, RECORD_FETCH);
        qemu_plugin_register_vcpu_mem_cb(instruction, on_data, QEMU_NO_REGISTERS,
                                         QEMU_LOADS_AND_STORES, &block->fetches[i + 1]);
        if (size == sizeof ud2 && memcmp(qemu_plugin_insn_data(instruction), ud2, size) == 0) {
            qemu_plugin_register_vcpu_insn_exec_cb(instruction, on_trap, QEMU_NO_REGISTERS, NULL);
        }
    }
}

static void mark_exec(int64_t call, bool in_exec) {
    if (channel != NULL && (call == channel->exec_calls[0] || call == channel->exec_calls[1])) {
        channel->in_exec = in_exec;
    }
}

/* A thread that blocks holds no chunk, and what it did comes before what it wakes. */
static void on_call(UNUSED uint64_t plugin, UNUSED unsigned cpu, int64_t call, UNUSED uint64_t arg1,
                    UNUSED uint64_t arg2, UNUSED uint64_t arg3, UNUSED uint64_t arg4,
                    UNUSED uint64_t arg5, UNUSED uint64_t arg6, UNUSED uint64_t arg7,
                    UNUSED uint64_t arg8) {
    put(self.block_end, 0);
    hand_over();
    mark_exec(call, true);
}

static void on_return(UNUSED uint64_t plugin, UNUSED unsigned cpu, int64_t call,
                      UNUSED int64_t result) {
    mark_exec(call, false);
}

static void before_fork(void) {
    if (channel != NULL) {
        channel->forked = true;
    }
}

static void in_child(void) {
    channel = NULL;
    self.filling = NULL;
}

/* The arguments are channel=DESCRIPTOR and self=DESCRIPTOR. The program must see neither. */
int qemu_plugin_install(uint64_t plugin, UNUSED const void *info, int count, char **arguments) {
    for (int i = 0; i < count; i++) {
        int descriptor = (int)strtol(strchr(arguments[i], '=') + 1, NULL, 10);
        if (i == 0) {
            channel =
                mmap(NULL, sizeof *channel, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
        }
        close(descriptor);
    }
    if (channel == NULL || channel == MAP_FAILED) {
        return 1;
    }
    qemu_plugin_register_vcpu_tb_trans_cb(plugin, on_translation);
    qemu_plugin_register_vcpu_syscall_cb(plugin, on_call);
    qemu_plugin_register_vcpu_syscall_ret_cb(plugin, on_return);
    return pthread_atfork(before_fork, NULL, in_child);
}
