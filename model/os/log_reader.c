/* feed=log: the policy is shown the frames that the hardware has logged, as its hits. Entries
 * carry no time, so a policy that counts references counts entries and faults, and one that asks
 * the time gets that of the reading. */
#include "model/os/log_reader.h"

void log_reader_run(Pager *pager) {
    Hardware *hardware = pager->hardware;
    if (!hardware->has_log) {
        return;
    }
    pager->counters.log_traps += hardware->log_is_full;
    LoggedFrames log = hardware->kind->take_log(hardware);
    pager->counters.log_entries += log.count;
    pager->counters.scans += log.count;

    /* The retry of the last fault is no second use of its page. */
    uint32_t first = log.count > 0 && log.frames[0] == pager->last_faulted;
    pager->last_faulted = NO_FRAME;
    pager->reads_log = true;
    for (uint32_t i = first; i < log.count; i++) {
        const FrameRecord *record = &pager->frames[log.frames[i]];
        if (record->state == FRAME_HELD) {
            pager->kind->hit(pager->partitions[record->partition].policy, record->slot);
        }
    }
    pager->reads_log = false;
    if (pager->kind->used_elsewhere != NULL) {
        uint32_t own = pager->partition_count > 1 ? pager->current : 0;
        pager->kind->used_elsewhere(pager->partitions[own].policy);
    }
}
