/* One file, the ledger, serves every process. Its text is the cache's size, which spares most runs
 * a survey. A shared lock on one of its bytes holds an entry: one descriptor can hold any number of
 * them, and they end with a killed process. */
#include "sim/system/cache_usage.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "sim/system/cache.h"
#include "sim/system/digest.h"
#include "sim/system/files.h"

enum {
    /* The ledger misses what a killed run or release 0.1 added. */
    SECONDS_BETWEEN_SURVEYS = 24 * 3600,
    /* A younger temporary file may belong to a writer that holds nothing. */
    SECONDS_TO_LEFTOVER = 3600,
    TEXT_BYTE = 0, /* its lock guards the ledger's text */
};

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static struct {
    const char *root; /* NULL until the cache is used */
    int ledger;       /* -1 if it cannot be had: the cache then works, but is not trimmed */
    uint64_t added;
} usage;

bool cache_limit(uint64_t *limit, Error *error) {
    const char *text = getenv(CACHE_LIMIT_VARIABLE);
    text = text != NULL && text[0] != '\0' ? text : DEFAULT_CACHE_LIMIT;
    *limit = UINT64_MAX;
    return strcmp(text, "none") == 0 || text_to_size(text, limit) ||
           FAIL(error, STATUS_INPUT,
                CACHE_LIMIT_VARIABLE " takes a size, such as 500M or 4G, or none; not '%s'", text);
}

static void close_ledger(void) {
    if (usage.root != NULL && usage.ledger >= 0) {
        close(usage.ledger);
    }
    usage.root = NULL;
    usage.added = 0;
}

static int open_ledger(void) {
    const char *root = cache_root();
    pthread_mutex_lock(&mutex);
    if (usage.root != root) {
        close_ledger();
        Error ignored;
        directory_make(root, &ignored);
        const char *path = text_keep("%s/ledger", root);
        usage.root = root;
        usage.ledger = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
        if (usage.ledger < 0) {
            usage.ledger = open(path, O_RDONLY | O_NOFOLLOW | O_CLOEXEC); /* enough to hold */
        }
    }
    int ledger = usage.ledger;
    pthread_mutex_unlock(&mutex);
    return ledger;
}

static bool lock_byte(int ledger, int command, short type, off_t byte) {
    struct flock lock = {.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
    return TEMP_FAILURE_RETRY(fcntl(ledger, command, &lock)) == 0;
}

static off_t byte_of(const char *key) {
    char start[16] = "";
    text_append(start, sizeof start, "%s", key);
    return TEXT_BYTE + 1 + strtoll(start, NULL, 16);
}

void cache_hold(const char *key) {
    lock_byte(open_ledger(), F_OFD_SETLKW, F_RDLCK, byte_of(key));
}

/* On the disk. An entry is a file, or a directory of files. */
static uint64_t size_of(const char *path, const struct stat *status) {
    uint64_t blocks = (uint64_t)status->st_blocks;
    DIR *listing = S_ISDIR(status->st_mode) ? opendir(path) : NULL;
    for (struct dirent *item; listing != NULL && (item = readdir(listing)) != NULL;) {
        struct stat inner;
        if (fstatat(dirfd(listing), item->d_name, &inner, AT_SYMLINK_NOFOLLOW) == 0 &&
            S_ISREG(inner.st_mode)) {
            blocks += (uint64_t)inner.st_blocks;
        }
    }
    if (listing != NULL) {
        closedir(listing);
    }
    return blocks * S_BLKSIZE;
}

void cache_note_use(const char *path, bool is_new) {
    const char *root = cache_root();
    if (strncmp(path, root, strlen(root)) != 0 || path[strlen(root)] != '/') {
        return;
    }
    open_ledger();
    utimensat(AT_FDCWD, path, NULL, AT_SYMLINK_NOFOLLOW);
    struct stat status;
    uint64_t size = is_new && lstat(path, &status) == 0 ? size_of(path, &status) : 0;
    pthread_mutex_lock(&mutex);
    usage.added += size;
    pthread_mutex_unlock(&mutex);
}

typedef struct {
    char *path;
    struct timespec used;
    uint64_t size;
} Stock;

typedef struct {
    Stock *items;
    size_t count, capacity;
    uint64_t size;
} Inventory;

static int compare_times(struct timespec a, struct timespec b) {
    return a.tv_sec != b.tv_sec ? (a.tv_sec > b.tv_sec) - (a.tv_sec < b.tv_sec)
                                : (a.tv_nsec > b.tv_nsec) - (a.tv_nsec < b.tv_nsec);
}

static int by_use(const void *left, const void *right) {
    return compare_times(((const Stock *)left)->used, ((const Stock *)right)->used);
}

/* Fails if somebody holds it, or has used it since the survey. A directory is renamed first, so
 * that a killed trim leaves a leftover and not half an entry. */
static bool discard(int ledger, const Stock *stock) {
    off_t byte = byte_of(strrchr(stock->path, '/') + 1);
    if (!lock_byte(ledger, F_OFD_SETLK, F_WRLCK, byte)) {
        return false;
    }
    struct stat status;
    bool gone = lstat(stock->path, &status) == 0 && compare_times(status.st_mtim, stock->used) == 0;
    if (gone && S_ISDIR(status.st_mode)) {
        char *doomed = text_format("%s.partial", stock->path);
        bool is_leftover = strchr(strrchr(stock->path, '/'), '.') != NULL;
        directory_remove(is_leftover ? stock->path : doomed);
        gone = is_leftover || rename(stock->path, doomed) == 0;
        directory_remove(doomed);
        free(doomed);
    } else if (gone) {
        gone = unlink(stock->path) == 0;
    }
    lock_byte(ledger, F_OFD_SETLK, F_UNLCK, byte);
    return gone;
}

/* Lists the entries, and removes what killed runs left. Any other name is not ours. */
static void survey_shelf(int ledger, const char *shelf, Inventory *inventory) {
    DIR *listing = opendir(shelf);
    if (listing == NULL) {
        return;
    }
    for (struct dirent *item; (item = readdir(listing)) != NULL;) {
        const char *name = item->d_name;
        const char *suffix = name + strspn(name, "0123456789abcdef");
        bool has_key = suffix - name == DIGEST_TEXT_SIZE - 1;
        bool is_entry = has_key && *suffix == '\0';
        bool is_temporary = has_key ? text_choice_index(".lock|.partial", suffix) >= 0
                                    : fnmatch(".mmusim-*.partial", name, 0) == 0;
        struct stat status;
        if ((!is_entry && !is_temporary) ||
            fstatat(dirfd(listing), name, &status, AT_SYMLINK_NOFOLLOW) != 0 ||
            (!S_ISDIR(status.st_mode) && !S_ISREG(status.st_mode))) {
            continue;
        }
        Stock stock = {text_format("%s/%s", shelf, name), .used = status.st_mtim};
        if (is_entry) {
            stock.size = size_of(stock.path, &status);
            inventory->size += stock.size;
            LIST_ADD(inventory) = stock;
            continue;
        }
        if (time(NULL) - status.st_mtime > SECONDS_TO_LEFTOVER) {
            discard(ledger, &stock);
        }
        free(stock.path);
    }
    closedir(listing);
}

/* Returns the size that is left. It makes a tenth of room, so that the next runs need no survey. */
static uint64_t survey_and_trim(int ledger, uint64_t limit) {
    Inventory inventory = {0};
    char shelf[32];
    for (unsigned i = 0; text_choice_at(CACHE_SHELVES, i, shelf, sizeof shelf); i++) {
        survey_shelf(ledger, cache_shelf_path(shelf), &inventory);
    }
    uint64_t target = inventory.size > limit ? limit - limit / 10 : limit;
    if (inventory.count > 0) {
        qsort(inventory.items, inventory.count, sizeof *inventory.items, by_use);
    }
    for (size_t i = 0; i < inventory.count; i++) {
        if (inventory.size > target && discard(ledger, &inventory.items[i])) {
            inventory.size -= inventory.items[i].size;
        }
        free(inventory.items[i].path);
    }
    free(inventory.items);
    return inventory.size;
}

static void settle(int ledger, uint64_t added, uint64_t limit) {
    char text[64] = "";
    char *rest = text;
    bool was_read = pread(ledger, text, sizeof text - 1, 0) > 0;
    uint64_t size = strtoull(rest, &rest, 10) + added;
    uint64_t surveyed = strtoull(rest, NULL, 10);
    uint64_t now = (uint64_t)time(NULL);
    if (!was_read || size > limit || now - surveyed > SECONDS_BETWEEN_SURVEYS) {
        size = survey_and_trim(ledger, limit);
        surveyed = now;
    } else if (added == 0) {
        return;
    }
    /* Of one length, so that nothing of the old text stays. */
    dprintf(ledger, "%20" PRIu64 " %20" PRIu64 "\n", size, surveyed);
}

void cache_trim(uint64_t limit) {
    if (usage.root == NULL) {
        return;
    }
    uint64_t added = usage.added;
    close_ledger();
    int ledger = open_ledger();
    if (lock_byte(ledger, F_OFD_SETLKW, F_WRLCK, TEXT_BYTE)) {
        settle(ledger, added, limit);
    }
    close_ledger();
}
