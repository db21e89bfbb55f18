#include "sim/system/cache.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "model/base/text.h"
#include "sim/system/cache_usage.h"
#include "sim/system/files.h"

/* A relative XDG_CACHE_HOME is ignored, as the XDG specification says. */
const char *cache_root(void) {
    const char *root = getenv("XDG_CACHE_HOME");
    if (root != NULL && root[0] == '/') {
        return text_keep("%s/mmusim", root);
    }
    const char *home = getenv("HOME");
    struct passwd user;
    struct passwd *found = NULL;
    char strings[4096];
    if (home == NULL || home[0] != '/') {
        getpwuid_r(getuid(), &user, strings, sizeof strings, &found);
        home = found != NULL ? found->pw_dir : "";
    }
    return text_keep("%s/.cache/mmusim", home);
}

const char *cache_shelf_path(const char *shelf) {
    if (text_choice_index(CACHE_SHELVES, shelf) < 0) {
        fprintf(stderr, "mmusim: internal error: %s is not in CACHE_SHELVES\n", shelf);
        abort();
    }
    return text_keep("%s/%s", cache_root(), shelf);
}

static bool blame_cache(Error *error) {
    error_prefix(error, "the cache cannot be written (XDG_CACHE_HOME names another place for it)");
    error->status = STATUS_TOOL;
    return false;
}

static bool copy_files(const char *from, const char *to, Error *error) {
    DIR *listing = opendir(from);
    if (listing == NULL) {
        return FAIL(error, STATUS_TOOL, "cannot read %s: %s", from, strerror(errno));
    }
    bool copied = directory_make(to, error);
    for (struct dirent *item; copied && (item = readdir(listing)) != NULL;) {
        if (strcmp(item->d_name, ".") != 0 && strcmp(item->d_name, "..") != 0) {
            copied = file_copy(text_keep("%s/%s", from, item->d_name),
                               text_keep("%s/%s", to, item->d_name), error);
        }
    }
    closedir(listing);
    return copied;
}

/* The entry appears in one step, even when the cache is on another file system. */
static bool publish(const char *keep, const char *entry, Error *error) {
    if (rename(keep, entry) == 0) {
        return true;
    }
    const char *staging = text_keep("%s.partial", entry);
    directory_remove(staging);
    bool published = copy_files(keep, staging, error) &&
                     (rename(staging, entry) == 0 ||
                      FAIL(error, STATUS_TOOL, "cannot make %s: %s", entry, strerror(errno)));
    directory_remove(staging);
    return published || blame_cache(error);
}

static bool build_entry(const char *entry, CacheBuilder build, void *context, Error *error) {
    const char *scratch = directory_make_scratch(error);
    if (scratch == NULL) {
        return false;
    }
    const char *keep = text_keep("%s/keep", scratch);
    bool built = directory_make(keep, error) && build(context, scratch, error) &&
                 publish(keep, entry, error);
    directory_remove(scratch);
    if (built) {
        cache_note_use(entry, true);
    }
    return built;
}

/* flock belongs to the open file, so it keeps threads apart too, and ends with a killed process. */
static bool build_under_lock(const char *entry, CacheBuilder build, void *context, Error *error) {
    const char *lock_path = text_keep("%s.lock", entry);
    int lock = open(lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    bool present = false;
    if (lock < 0 || TEMP_FAILURE_RETRY(flock(lock, LOCK_EX)) != 0) {
        error_set(error, STATUS_TOOL, "cannot lock %s: %s", lock_path, strerror(errno));
        blame_cache(error);
    } else {
        present = access(entry, F_OK) == 0 || build_entry(entry, build, context, error);
    }
    if (present) {
        unlink(lock_path); /* whoever comes next finds the entry, under whichever lock */
    }
    if (lock >= 0) {
        close(lock);
    }
    return present;
}

const char *cache_fetch(const char *shelf, const char *key, CacheBuilder build, void *context,
                        Error *error) {
    const char *directory = cache_shelf_path(shelf);
    const char *entry = text_keep("%s/%s", directory, key);
    cache_hold(key);
    if (access(entry, F_OK) == 0) {
        cache_note_use(entry, false);
        return entry;
    }
    bool present = (directory_make(directory, error) || blame_cache(error)) &&
                   build_under_lock(entry, build, context, error);
    return present ? entry : NULL;
}
