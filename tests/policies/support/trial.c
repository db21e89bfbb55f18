#include "tests/policies/support/trial.h"
#include "model/base/text.h"
#include "tests/support/testing.h"

#include <stdio.h>
#include <stdlib.h>

PageId string_page(ReferenceString *string, uint64_t process, uint64_t number) {
    Error error;
    uint32_t dense = 0;
    PageId page = 0;
    insist(page_directory_process(&string->directory, process, &dense, &error) &&
               page_directory_page(&string->directory, dense, number, &page, &error),
           &error);
    return page;
}

static void record(Recording *recording, PageId page, bool store) {
    Error error;
    Reference reference = reference_make(page, store ? ACCESS_STORE : ACCESS_LOAD);
    insist(recording_append(recording, &(Batch){.references = &reference, .count = 1}, &error),
           &error);
}

void string_add(ReferenceString *string, PageId page, bool store) {
    record(&string->recording, page, store);
}

void string_add_event(ReferenceString *string, PagingEvent event) {
    Error error;
    insist(recording_append(&string->recording, &(Batch){.event = event}, &error), &error);
}

void string_add_pattern(ReferenceString *string, const Pattern *pattern, uint64_t length) {
    Generator generator = generator_make(pattern);
    for (uint64_t i = 0; i < length; i++) {
        GeneratedReference reference = generator_next(&generator);
        string_add(string, string_page(string, 0, reference.page), reference.store);
    }
}

void string_finish(ReferenceString *string) {
    foresight_release(&string->foresight);
    string->foresight = foresight_make(&string->recording, &string->directory);
    if (string->profile.count > 0) {
        recording_find_next_uses(&string->profile, string->directory.page_count);
    }
}

void string_release(ReferenceString *string) {
    recording_release(&string->recording);
    foresight_release(&string->foresight);
    recording_release(&string->profile);
    page_directory_release(&string->directory);
}

static void record_text(ReferenceString *string, Recording *recording, const char *text) {
    for (char *end = NULL; *text != '\0'; text = end + (*end == 'w')) {
        PageId page = string_page(string, 0, strtoull(text, &end, 10));
        record(recording, page, *end == 'w');
    }
}

ReferenceString string_of_text(const char *text, const char *profile) {
    ReferenceString string = {0};
    record_text(&string, &string.recording, text);
    record_text(&string, &string.profile, profile != NULL ? profile : "");
    string_finish(&string);
    return string;
}

ReferenceString string_of_pattern(const Pattern *pattern, uint64_t length) {
    ReferenceString string = {0};
    string_add_pattern(&string, pattern, length);
    string_finish(&string);
    return string;
}

ReferenceString string_of_mixture(uint64_t seed, uint64_t pages, uint64_t length) {
    static const PatternKind kinds[] = {PATTERN_LOOP, PATTERN_UNIFORM, PATTERN_ZIPF};
    ReferenceString string = {0};
    Rng rng = {seed};
    while (string.recording.count + pages < length) {
        Pattern pattern = {.seed = rng_next(&rng), .skew = 1};
        pattern.kind = kinds[rng_below(&rng, 3)];
        pattern.stores = 0.3 * (double)rng_below(&rng, 4);
        pattern.pages = 1 + rng_below(&rng, pages);
        Generator generator = generator_make(&pattern);
        uint64_t first = rng_below(&rng, pages);
        uint64_t slice = 1 + rng_below(&rng, 4 * pages);
        for (; slice > 0 && string.recording.count + pages < length; slice--) {
            GeneratedReference reference = generator_next(&generator);
            PageId page = string_page(&string, 0, (first + reference.page) % pages);
            string_add(&string, page, reference.store);
        }
    }
    string_add_pattern(&string, &(Pattern){.kind = PATTERN_SCAN}, pages);
    string_finish(&string);
    return string;
}

uint64_t string_number_at(const ReferenceString *string, size_t position) {
    return string->directory.pages[reference_page(string->recording.references[position])].number;
}

MachineConfig design_of(Engine engine, const char *policy, uint32_t frames) {
    MachineConfig design = machine_config_default(engine);
    design.policy = text_intern(policy);
    design.frames = frames;
    return design;
}

static void start(Trial *trial, const MachineConfig *design, const ReferenceString *string,
                  bool plain) {
    *trial = (Trial){
        .string = string,
        .inputs.plain = plain,
        .inputs.directory = &string->directory,
        .inputs.profile = string->profile.count > 0 ? &string->profile : &string->recording,
    };
    Error error;
    trial->machine = machine_create(design, &trial->inputs, &error);
    insist(trial->machine != NULL, &error);
}

void trial_start(Trial *trial, const MachineConfig *design, const ReferenceString *string) {
    start(trial, design, string, false);
}

void trial_start_plain(Trial *trial, const MachineConfig *design, const ReferenceString *string) {
    start(trial, design, string, true);
}

static bool feed(Trial *trial, size_t most) {
    Batch batch;
    Error error;
    if (!foresight_replay(&trial->string->foresight, &trial->string->recording, &trial->cursor,
                          most, &batch)) {
        return false;
    }
    insist(machine_feed(trial->machine, &batch, &error), &error);
    return true;
}

bool trial_step(Trial *trial) {
    return feed(trial, 1);
}

void trial_play(Trial *trial, const MachineConfig *design, const ReferenceString *string) {
    trial_start(trial, design, string);
    while (trial_step(trial)) {
    }
}

MachineStats trial_finish(Trial *trial) {
    while (feed(trial, 1 << 14)) {
    }
    Error error;
    MachineStats stats;
    insist(machine_finish(trial->machine, &stats, &error), &error);
    machine_destroy(trial->machine);
    machine_stats_release(&stats);
    return stats;
}

MachineStats stats_of(const MachineConfig *design, const ReferenceString *string) {
    Trial trial;
    trial_start(&trial, design, string);
    return trial_finish(&trial);
}

uint64_t faults_of(const char *policy, uint32_t frames, const ReferenceString *string) {
    MachineConfig design = design_of(ENGINE_FAULTS, policy, frames);
    return stats_of(&design, string).faults;
}
