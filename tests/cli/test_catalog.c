/* `list` and the reference page leave nothing out. */
#include <string.h>

#include "model/base/text.h"
#include "sim/cli/help.h"
#include "sim/cli/settings.h"
#include "sim/output/result.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

static bool names_an_option(const char *key) {
    char *name = alloc_string(key);
    for (char *at = name; (at = strchr(at, '_')) != NULL;) {
        *at = '-';
    }
    bool found = command_with_option(name) != NULL;
    free(name);
    return found;
}

static void every_result_key_has_a_meaning(void **state) {
    (void)state;
    const char *listed = text_keep("\n%s", MMUSIM("list", "keys", "--names").out);
    for (size_t i = 0; i < result_fields.count; i++) {
        const Field *field = &result_fields.fields[i];
        const char *key = text_intern(field_key(field).text);
        key = strchr(key, '.') != NULL ? strchr(key, '.') + 1 : key;
        key += (field->role & PART_TLB_PRICES) != 0 ? strlen("tlb_") : 0;
        if (!names_an_option(key) && strstr(listed, text_keep("\n%s\n", key)) == NULL) {
            fail_msg("`list keys` lacks %s", key);
        }
    }
}

static void the_reference_has_every_option(void **state) {
    (void)state;
    const char *page = MMUSIM("--reference").out;
    const FieldTable *group = NULL;
    for (const Command *const *command = commands; *command != NULL; command++) {
        for (size_t i = 0; (group = help_group_at(*command, i)) != NULL; i++) {
            for (const Field *at = group->fields; at < group->fields + group->count; at++) {
                assert_contains(
                    page, text_keep("\n|`--%s%c", at->name, at->type == FIELD_FLAG ? '`' : ' '));
            }
        }
    }
}

static void help_stays_text_in_the_reference(void **state) {
    (void)state;
    const char *page = MMUSIM("--reference").out;
    assert_contains(page, "|`--mode sv39\\|sv48\\|sv57`|`sv48`|");
    assert_contains(page, "'\\*\\_lp,SDF\\*'");
    assert_contains(page, "its \\`include files");
}

static void limits_and_backings_are_listed_only_if_asked_for(void **state) {
    (void)state;
    assert_contains(MMUSIM("list", "backings").out, "77.9 us");
    assert_contains(MMUSIM("list", "limits").out, "64K; 4K in RTL");
    assert_lacks(MMUSIM("list").out, "77.9 us");
    assert_refused(MMUSIM("list", "key"), 2, "limits and keys, not 'key'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_result_key_has_a_meaning),
        cmocka_unit_test(the_reference_has_every_option),
        cmocka_unit_test(help_stays_text_in_the_reference),
        cmocka_unit_test(limits_and_backings_are_listed_only_if_asked_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
