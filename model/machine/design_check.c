#include "model/machine/design_check.h"

#include "model/design/huge.h"
#include "model/machine/machine.h"
#include "model/mmu/cache.h"
#include "model/mmu/design.h"
#include "model/mmu/pte.h"
#include "model/os/frame_policy.h"

static bool check_daemon(const MachineConfig *config, Error *error) {
    if (config->daemon_low == 0 && config->daemon_high == 0) {
        return true;
    }
    return require(config->daemon_low > 0 && config->daemon_high >= config->daemon_low,
                   "the paging daemon needs --daemon-low of 1 or more, and --daemon-high of at "
                   "least as much",
                   error) &&
           require(config->daemon_high < config->frames,
                   "--daemon-high must be below --frames, or the daemon would empty memory",
                   error) &&
           require(config->free_pool == 0,
                   "--free-pool and the paging daemon are two ways to keep frames free; choose one",
                   error) &&
           require(config->scope == SCOPE_GLOBAL,
                   "the paging daemon takes frames from any process, which --scope local forbids",
                   error);
}

static bool check_load_control(const MachineConfig *config, const PolicyKind *kind, Error *error) {
    if (config->load_control == 0) {
        return require(!config->prepage,
                       "--prepage brings back a suspended process, and only --load-control "
                       "suspends one",
                       error);
    }
    return require(config->scope == SCOPE_GLOBAL,
                   "--load-control frees frames for the other processes, which --scope local "
                   "would not let them use",
                   error) &&
           require(machine_needs(config) != NEEDS_NEXT_USES && !kind->needs_profile,
                   "--load-control reorders the references, so opt and profile cannot know what "
                   "comes next",
                   error);
}

static bool check_paging(const MachineConfig *config, const FramePolicy *policy, Error *error) {
    bool frees_early = policy->pool_frames > 0 || config->daemon_low > 0 ||
                       config->load_control > 0 || policy->kind->varies_frames;
    bool local = config->scope == SCOPE_LOCAL;
    bool user_unit = machine_config_is_user(config, &policy->tracker);
    return check_daemon(config, error) && check_load_control(config, policy->kind, error) &&
           require(local || config->allocation == ALLOCATION_EQUAL,
                   "--allocation divides the frames among processes, so it needs --scope local",
                   error) &&
           require(
               !config->reclaim || frees_early,
               "--reclaim needs pages that wait in a pool: add --free-pool or the paging daemon",
               error) &&
           require(!user_unit || !(local || frees_early),
                   "the unit 'user' names one victim among all frames, so it cannot serve local "
                   "replacement, a pool, the daemon or load control",
                   error) &&
           require(config->engine != ENGINE_FAULTS || config->ref_clear == REF_CLEAR_FLUSH ||
                       policy->kind->support != SUPPORT_REFERENCE_BIT,
                   "--ref-clear lazy lets the TLB hide references, and faults has no TLB", error);
}

static bool check_caches(const MachineConfig *config, Error *error) {
    CacheConfig caches;
    return cache_config_parse(config->cache, &caches, error);
}

static bool has_optimal_tlb(const MachineConfig *config) {
    return config->engine != ENGINE_FAULTS && tlb_is_optimal(&config->tlbs[UNIT_DTLB]);
}

static bool check_huge(const MachineConfig *config, const FramePolicy *policy, Error *error) {
    HugeConfig huge;
    if (!huge_config_parse(config->huge, &huge, error)) {
        return false;
    }
    return huge.mode == HUGE_NEVER ||
           (require(config->page_size == 1 << PAGE_SHIFT,
                    "--huge puts 2M pages among 4K ones, so it needs --page-size 4K", error) &&
            require(huge.mode != HUGE_PROMOTE || config->first_touch != FIRST_TOUCH_MAPPED,
                    "--huge promote acts at a fault, and --first-touch mapped has none; take "
                    "--huge always, or --first-touch zero",
                    error) &&
            require(
                !has_optimal_tlb(config),
                "the TLB policy opt knows when each 4K page is next used, and not each huge one",
                error) &&
            require(!machine_config_is_user(config, &policy->tracker),
                    "the unit 'user' names one victim among all frames, so it cannot pass over the "
                    "unused ones of a huge page",
                    error));
}

bool machine_config_check(const MachineConfig *config, Error *error) {
    FramePolicy policy;
    MmuConfig hardware;
    return require(!size_is_share(config->memory),
                   "--memory as a share of the pages needs a trace; give bytes, or --frames",
                   error) &&
           fields_check(&all_design_options, config, error) &&
           frame_policy_resolve(config, &policy, error) && check_paging(config, &policy, error) &&
           check_huge(config, &policy, error) &&
           (config->engine == ENGINE_FAULTS ||
            (check_caches(config, error) && machine_config_hardware(config, &hardware, error)));
}

bool machine_config_hardware(const MachineConfig *config, MmuConfig *hardware, Error *error) {
    FramePolicy policy;
    if (!fields_check(&all_design_options, config, error) ||
        !frame_policy_resolve(config, &policy, error) ||
        !mmu_config_of_design(config, hardware, error)) {
        return false;
    }
    hardware->tracker = policy.tracker;
    hardware->tlb_probe = policy.kind->probes_tlb;
    return mmu_config_check(hardware, error);
}

TraceNeeds machine_needs(const MachineConfig *config) {
    FramePolicy policy;
    Error error;
    if (!frame_policy_find_kind(config, &policy, &error)) {
        return NEEDS_NOTHING; /* machine_create will refuse it */
    }
    if (policy.kind->support == SUPPORT_FUTURE || has_optimal_tlb(config)) {
        return NEEDS_NEXT_USES;
    }
    return config->scope == SCOPE_LOCAL || policy.kind->needs_directory ||
                   size_is_share(config->memory)
               ? NEEDS_DIRECTORY
               : NEEDS_NOTHING;
}

uint32_t machine_fewest_candidates(const MachineConfig *config) {
    if (machine_needs(config) != NEEDS_NEXT_USES) {
        return UINT32_MAX;
    }
    FramePolicy policy;
    bool evicts_only_when_full = !has_optimal_tlb(config) && config->scope == SCOPE_GLOBAL &&
                                 !has_huge_pages(config) &&
                                 frame_policy_resolve(config, &policy, &(Error){0}) &&
                                 !policy.has_pool && !policy.kind->varies_frames;
    return evicts_only_when_full ? config->frames : 0;
}
