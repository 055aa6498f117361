/* What the test programs share. Each prints its counts, and fails if a check has. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ubasic.h>

static int passed, failed;

static inline void check_number(long found, long wanted, const char *what, int line) {
    if (found == wanted) {
        passed++;
    } else {
        failed++;
        fprintf(stderr, "line %d: %s is %ld, not %ld\n", line, what, found, wanted);
    }
}

static inline void check_text(const char *found, const char *wanted, int line) {
    if (strcmp(found, wanted) == 0) {
        passed++;
    } else {
        failed++;
        fprintf(stderr, "line %d: found \"%s\", not \"%s\"\n", line, found, wanted);
    }
}

#define CHECK(found, wanted) check_number((long)(found), (long)(wanted), #found, __LINE__)
#define CHECK_TEXT(found, wanted) check_text(found, wanted, __LINE__)

static inline int summary(void) {
    fprintf(stderr, "%d passed, %d failed\n", passed, failed);
    return failed != 0 || passed == 0;
}

/* A handle in memory from malloc, so that the sanitizer knows where that ends, with what its script has printed. */
typedef struct {
    ubasic_script *script;
    void *memory;
    char printed[2048];
    const char *typed;
} Host;

static inline int collect(void *context, const char *bytes, size_t length) {
    char *printed = ((Host *)context)->printed;
    if (strlen(printed) + length >= sizeof((Host *)0)->printed) {
        return -1;
    }
    strncat(printed, bytes, length);
    return 0;
}

static inline int type_next(void *context) {
    Host *host = context;
    return *host->typed != '\0' ? (unsigned char)*host->typed++ : -1;
}

static inline ubasic_script *open_host(Host *host, ubasic_options options) {
    enum { SIZE = 1 << 16 };
    *host = (Host){.memory = malloc(SIZE)};
    options.context = host;
    options.output = collect;
    CHECK(ubasic_open(&host->script, host->memory, SIZE, &options), UBASIC_OK);
    return host->script;
}

static inline void close_host(Host *host) {
    CHECK(ubasic_close(host->script), UBASIC_OK);
    free(host->memory);
}

/* The number of the error, if `status` says that there is one. */
static inline int number_of(ubasic_script *script, int status) {
    ubasic_error error;
    return status == UBASIC_FAILED && ubasic_get_error(script, &error) == UBASIC_OK ? error.number : 0;
}

/* Runs the script that has `status` to its end. Gives what it has printed, and then "error NUMBER at LINE: TEXT". */
static inline const char *finish(Host *host, int status) {
    static char result[4096];
    while (status == UBASIC_OK || status == UBASIC_RUNNING) {
        status = ubasic_resume(host->script, 1000);
    }
    int length = sprintf(result, "%s", host->printed);
    ubasic_error error;
    if (status == UBASIC_FAILED && ubasic_get_error(host->script, &error) == UBASIC_OK) {
        length += sprintf(result + length, "error %d at %ld: ", error.number, error.line);
        ubasic_get_error_text(host->script, result + length, 200);
    } else if (status != UBASIC_FINISHED) {
        sprintf(result + length, "status %d", status);
    }
    host->printed[0] = '\0';
    return result;
}

static inline const char *run(Host *host, const char *text) { return finish(host, ubasic_compile(host->script, text)); }

/* A reader's context is a list of these, which a null name ends. A `~` in a text cannot be read. */
typedef struct {
    const char *name, *text;
} Program;

static inline int read_listed(void *list, int program, size_t offset) {
    const char *text = ((Program *)list)[program].text;
    return offset >= strlen(text) ? UBASIC_END : text[offset] == '~' ? UBASIC_READ_FAILED : (unsigned char)text[offset];
}

static inline const char *name_listed(void *list, int program) { return ((Program *)list)[program].name; }

static inline int find_listed(void *list, const char *name, size_t length) {
    for (int program = 0; name_listed(list, program) != NULL; program++) {
        if (strlen(name_listed(list, program)) == length && memcmp(name_listed(list, program), name, length) == 0) {
            return program;
        }
    }
    return -1;
}

#define LISTED(...) (&(ubasic_reader){read_listed, find_listed, name_listed, (Program[]){__VA_ARGS__, {NULL, NULL}}})
