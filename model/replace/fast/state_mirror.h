/* state_pack for one who asks on every clock. Each asking reads every register of the twin, but
 * shifts into place only those that have changed. */
#pragma once

#include "model/replace/state_layout.h"

typedef struct StateMirror StateMirror;

/* It may be read for as long as the twin lasts. */
StateMirror *state_mirror_create(const StateLayout *layout);
void state_mirror_destroy(StateMirror *mirror);

/* `words` need not be zeroed. */
void state_mirror_pack(StateMirror *mirror, uint32_t *words);
