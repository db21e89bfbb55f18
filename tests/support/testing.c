#include "tests/support/testing.h"

#include <string.h>

#include "model/base/text.h"

uint64_t from_environment(const char *name, uint64_t otherwise) {
    const char *text = getenv(name);
    if (text != NULL && *text != '\0' && !text_to_count(text, &otherwise)) {
        fail_msg("%s=%s is not a number", name, text);
    }
    return otherwise;
}

void assert_contains(const char *text, const char *part) {
    if (strstr(text, part) == NULL) {
        fail_msg("expected \"%s\" in:\n%s", part, text);
    }
}

void assert_lacks(const char *text, const char *part) {
    if (strstr(text, part) != NULL) {
        fail_msg("did not expect \"%s\" in:\n%s", part, text);
    }
}
