/* A frame policy: one file of hooks, and one line in table.c. An instance manages the frames of
 * one partition, numbered from 0, and learns about them only through model/policy/services.h.
 *
 * On a fault the pager calls fault; victim and remove if no frame is free; then it maps the
 * page, retries the access and calls insert. A prepaged or locked page comes in by the same
 * steps, with no access; a locked one is then withdrawn, and inserted again, with no fault, when
 * unlocked. The paging daemon calls victim and remove with no fault pending. So a policy may
 * hold any subset of its frames. A pool of free frames lies outside them all.
 *
 * To add one, define NAME_policy in NAME.c, starting from sieve.c and the structures in parts/.
 * Add X(NAME) to table.c, and to tests/policies/test_relatives.c a row on which it differs from
 * its nearest relative. It must cope with one frame. Head the file with its rule, its ties and
 * its scans: it calls os_charge_scan for what its definition looks at, however the simulator
 * finds the answer. Moving a few list entries is part of the trap. */
#pragma once

#include "model/base/spec.h"
#include "model/workload/reference.h"

typedef uint32_t Frame;
#define NO_FRAME UINT32_MAX

typedef struct Partition Partition;

typedef enum {
    SUPPORT_NONE,
    SUPPORT_REFERENCE_BIT,
    SUPPORT_COUNTER,
    SUPPORT_MATRIX,
    SUPPORT_STACK,
    SUPPORT_LIST,
    SUPPORT_TRAP,
    SUPPORT_LOG, /* no kind's own: SUPPORT_TRAP under feed=log */
    SUPPORT_FUTURE,
} Support;

typedef enum {
    REMOVED_VICTIM,    /* the policy chose it */
    REMOVED_WITHDRAWN, /* it was locked, or its process was suspended */
} Removal;

/* The hits that a policy must be shown, to choose as it does when it is shown them all. */
typedef enum {
    HITS_UNDECLARED,
    HITS_NONE,      /* it has neither `hit` nor `referenced` */
    HITS_SETTING_R, /* `referenced` does nothing if R was set already */
    HITS_ALL,
    HITS_UNTIL_SATED, /* `hit` does nothing once `is_sated`, until it calls os_want_hits */
    HITS_LAST,    /* `hit` undoes earlier ones: the last on each page before a fault is enough */
    HITS_RECENCY, /* its state is a Recency, in which each hit is a use */
} Hits;

typedef struct {
    const char *name;
    const char *summary;
    Support support;
    /* The pager reads `tick` and `pool` (the system-wide pool that it implies), if they exist. */
    const Parameter *parameters;
    const char *unit;     /* the replacement unit that it needs as the frame tracker, or NULL */
    bool varies_frames;   /* it gives frames back through os_release */
    bool probes_tlb;      /* it calls os_in_tlb */
    bool needs_directory; /* it calls os_page_count */
    bool needs_profile;   /* it calls os_profile */

    /* Each property opens a fast path. A policy that declares none takes the plain one. */
    Hits hits;      /* the loops of `faults` that are specialised for these */
    bool exact_lru; /* unless its unit's clock wraps: a shortcut, and all sizes in one pass */
    /* It evicts by uses since loading, and then in the order of loading: a shortcut. */
    enum { BY_NO_COUNT, BY_LOWEST_COUNT, BY_HIGHEST_COUNT } by_count;

    /* Its memory comes from os_arena, so it has nothing to free. */
    void *(*create)(Partition *partition, const Spec *spec, uint32_t frames);

    void (*fault)(void *policy, PageId page); /* optional */
    Frame (*victim)(void *policy);            /* it holds at least one frame */
    void (*remove)(void *policy, Frame frame, Removal why);
    /* After the retried access, so R is set; a policy that wants it clear clears it here. */
    void (*insert)(void *policy, Frame frame, PageId page);
    /* Each hit. Only SUPPORT_TRAP, SUPPORT_FUTURE and a policy that calls os_charge_trap may have
     * this. Unless the policy varies its frames, later hits may have set M already. */
    void (*hit)(void *policy, Frame frame);
    /* Optional, with hit: its process used a page that is locked or in another partition. */
    void (*used_elsewhere)(void *policy);
    void (*tick)(void *policy); /* optional */

    /* Optional, and only to spare the simulator a scan that the policy still charges for. */
    void (*referenced)(void *policy, Frame frame);     /* a hit may have set R */
    void (*cleaned)(void *policy, Frame frame);        /* idle cleaning cleared M */
    bool (*is_sated)(const void *policy, Frame frame); /* with HITS_UNTIL_SATED */

    /* Optional: the bits of history that it keeps in memory, besides R and the order of loading. */
    uint64_t (*history_bits)(const Spec *spec, uint32_t frames);
    /* Optional: a sentence for the user if these settings make it a simpler policy, or NULL. */
    const char *(*caveat)(const Spec *spec, uint32_t frames);
    /* Optional: a frame's state for --steps. It must change nothing and charge nothing. */
    void (*describe)(const void *policy, Frame frame, char *text, size_t size);
} PolicyKind;

/* The hooks that a policy names as PolicyKind does. */
#define POLICY_HOOKS                                                              \
    .create = create, .victim = victim, .remove = remove_frame, .insert = insert, \
    .describe = describe

/* Ends with NULL. */
extern const PolicyKind *const policy_kinds[];

/* Reads "aging:bits=8". An unknown name gets a suggestion. */
bool policy_parse(const char *text, const PolicyKind **kind, Spec *spec, Error *error);

const char *support_name(Support support);
