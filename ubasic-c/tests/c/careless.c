/* The interface with handles, misused. */
#include "check.h"

enum { CALLS = 22 };

/* Makes call number `which`. A pointer whose bit is in `nulls` is null. */
static int call(ubasic_script *script, int which, unsigned nulls, const char *text) {
#define OR_NULL(bit, pointer) (nulls & (bit) ? NULL : (pointer))
    static Program listed[] = {{"main", "print 1"}};
    const ubasic_reader reader = {OR_NULL(2, read_listed), NULL, NULL, listed};
    ubasic_value value = ubasic_string(OR_NULL(4, "x"));
    unsigned long millis;
    long integer;
    double real;
    char buffer[8];
    void *elements;
    size_t count;
    ubasic_error error;
    switch (which) {
    case 0:
        return ubasic_compile(script, OR_NULL(1, text));
    case 1:
        return ubasic_stream(script, OR_NULL(1, text));
    case 2:
        return ubasic_load(script, OR_NULL(1, text), strlen(text));
    case 3:
        return ubasic_compile_from(script, OR_NULL(1, &reader));
    case 4:
        return ubasic_stream_from(script, OR_NULL(1, &reader));
    case 5:
        return ubasic_load_from(script, OR_NULL(1, &reader));
    case 6:
        return ubasic_print_manifest(script);
    case 7:
        return ubasic_resume(script, 20);
    case 8:
        return ubasic_step(script);
    case 9:
        return ubasic_input(script, OR_NULL(1, text));
    case 10:
        return ubasic_get_sleep(script, OR_NULL(1, &millis));
    case 11:
        return ubasic_get_integer(script, OR_NULL(1, "a"), OR_NULL(2, &integer));
    case 12:
        return ubasic_set_integer(script, OR_NULL(1, "a"), 3);
    case 13:
        return ubasic_get_real(script, OR_NULL(1, "a"), OR_NULL(2, &real));
    case 14:
        return ubasic_set_real(script, OR_NULL(1, "a"), 2);
    case 15:
        return ubasic_get_string(script, OR_NULL(1, "t$"), OR_NULL(2, buffer), sizeof buffer);
    case 16:
        return ubasic_set_string(script, OR_NULL(1, "t$"), OR_NULL(2, text));
    case 17:
        return ubasic_get_array(script, OR_NULL(1, "v"), OR_NULL(2, &elements), OR_NULL(4, &count));
    case 18:
        return ubasic_call(script, OR_NULL(1, "f$"), OR_NULL(2, &value), 1, 50, &value);
    case 19:
        return ubasic_get_error(script, OR_NULL(1, &error));
    case 20:
        return ubasic_get_error_text(script, OR_NULL(1, buffer), sizeof buffer);
    default:
        return ubasic_print_error(script);
    }
}

/* For each call, its pointers that may not be null. */
static const unsigned POINTERS[CALLS] = {1, 1, 1, 3, 3, 3, 0, 0, 0, 1, 1, 3, 1, 3, 1, 3, 3, 7, 7, 1, 1, 0};

static const char MODERN[] = "option modern\ndim v(2), a, t$\n"
                             "function f$(x$)\n t$ += x$: meddle: return t$\nend function\n"
                             "input t$\ndo: a += 1: print a: loop";

static const char *const TEXTS[] = {
    MODERN,
    "dim v(9)\n10 input t$: a = a + 1: meddle: print t$; 10 / (a - 4): goto 10",
    "option modern\nfunction f$(x$)\n return f$(x$ + x$)\nend function\nt$ = f$(\"a\")",
    "print (",
    "",
};

static ubasic_script *current;

static void check_every_call(ubasic_script *script, int wanted) {
    for (int which = 0; which < CALLS; which++) {
        CHECK(call(script, which, 0, "print 1"), wanted);
    }
    CHECK(ubasic_close(script), wanted);
}

static void meddle(void) { check_every_call(current, UBASIC_WRONG_STATE); }
UBASIC_STATEMENT(meddle, void);

static int meddle_on_output(void *context, const char *bytes, size_t length) {
    (void)context, (void)bytes, (void)length;
    CHECK(ubasic_close(current), UBASIC_WRONG_STATE);
    return 0;
}

static void check_opening(void) {
    static UBASIC_MEMORY(memory, 16384);
    static UBASIC_MEMORY(copy, 16384);
    ubasic_script *script = (ubasic_script *)copy;
    CHECK(ubasic_open(NULL, memory, sizeof memory, NULL), UBASIC_NULL_POINTER);
    CHECK(ubasic_open(&script, NULL, sizeof memory, NULL), UBASIC_NULL_POINTER);
    CHECK(script == NULL, 1);
    CHECK(ubasic_open(&script, memory + 1, sizeof memory - 1, NULL), UBASIC_MISALIGNED);
    CHECK(ubasic_open(&script, memory, 0, NULL), UBASIC_TOO_SMALL);
    CHECK(ubasic_open(&script, memory, sizeof memory, &(ubasic_options){.window_size = 1}), UBASIC_NULL_POINTER);
    CHECK(ubasic_open(&script, memory, sizeof memory, &(ubasic_options){.dialect = 4}), UBASIC_BAD_ARGUMENT);
    CHECK(ubasic_open(&script, memory, sizeof memory, &(ubasic_options){.number = -1}), UBASIC_BAD_ARGUMENT);
    CHECK(ubasic_open(&script, memory, sizeof memory, &(ubasic_options){.limits.nesting = 256}), UBASIC_BAD_ARGUMENT);
    CHECK(ubasic_open(&script, memory, sizeof memory, &(ubasic_options){.limits.for_depth = 60000}), UBASIC_TOO_SMALL);
    CHECK(ubasic_memory_needed(&(ubasic_options){.dialect = 4}), 0);
    CHECK(ubasic_fail(NULL, 1, "") == UBASIC_NULL_POINTER && ubasic_sleep(NULL, 1) == UBASIC_NULL_POINTER &&
              !ubasic_context(NULL),
          1);

    check_every_call(NULL, UBASIC_NULL_POINTER);
    check_every_call((ubasic_script *)(memory + 1), UBASIC_MISALIGNED);
    check_every_call((ubasic_script *)copy, UBASIC_WRONG_STATE);
    CHECK(ubasic_open(&script, memory, sizeof memory, NULL), UBASIC_OK);
    for (int which = 7; which < CALLS; which++) {
        CHECK(call(script, which, 0, "1"), UBASIC_WRONG_STATE);
    }
    CHECK(ubasic_compile(script, "print (") == UBASIC_FAILED && ubasic_resume(script, 1) == UBASIC_WRONG_STATE, 1);
    CHECK(ubasic_get_error_text(script, (char *)copy, 0), UBASIC_TOO_SMALL);
    CHECK(ubasic_get_error(script, (void *)(copy + 1)), UBASIC_MISALIGNED);
    CHECK(ubasic_compile(script, "a = 1") == UBASIC_OK && call(script, 18, 0, "") == UBASIC_WRONG_STATE, 1);
    memcpy(copy, memory, sizeof memory);
    check_every_call((ubasic_script *)copy, UBASIC_WRONG_STATE);

    CHECK(ubasic_compile(script, MODERN), UBASIC_OK);
    for (int which = 0; which < CALLS; which++) {
        for (unsigned bit = 1; bit <= POINTERS[which]; bit *= 2) {
            CHECK(call(script, which, bit, ""), UBASIC_NULL_POINTER);
        }
    }
    CHECK(ubasic_call(script, "f$", &(ubasic_value){.type = 9}, 1, 1, NULL), UBASIC_BAD_ARGUMENT);
    /* None of that has cost it its script. */
    CHECK(ubasic_set_integer(script, "a", 1), UBASIC_OK);
    CHECK(ubasic_close(script), UBASIC_OK);
    check_every_call(script, UBASIC_WRONG_STATE);
}

/* From too little memory to enough, each size gives a clear answer, and the sanitizer sees no byte past it used. */
static void check_sizes(void) {
    for (int number = UBASIC_I16; number <= UBASIC_F64; number++) {
        ubasic_options options = {.number = number, .output = meddle_on_output};
        size_t needed = ubasic_memory_needed(&options);
        int status = UBASIC_FAILED;
        for (size_t size = needed - 2; size < needed + 700; size++) {
            void *memory = malloc(size);
            CHECK(ubasic_open(&current, memory, size, &options), size < needed ? UBASIC_TOO_SMALL : UBASIC_OK);
            if (current != NULL) {
                CHECK(ubasic_stream(current, "a = 1"), UBASIC_TOO_SMALL);
                status = ubasic_compile(current, "dim v(40): v(39) = 1: print v(39)");
                status = status == UBASIC_OK ? ubasic_resume(current, 100) : status;
                ubasic_error error = {.number = 16};
                ubasic_get_error(current, &error);
                CHECK((status == UBASIC_FINISHED || status == UBASIC_FAILED) && error.number == 16, 1);
                ubasic_close(current);
            }
            free(memory);
        }
        CHECK(status, UBASIC_FINISHED);
    }
}

/* Calls in any order give only codes that the header has, and leak nothing. */
static void check_any_order(void) {
    unsigned long random = 17;
    for (int round = 0; round < 300; round++) {
        ubasic_options options = {.number = round % 6, .output = meddle_on_output};
        void *memory = malloc(24000);
        CHECK(ubasic_open(&current, memory, 24000, &options), UBASIC_OK);
        for (int step = 0; step < 100; step++) {
            random = (random * 1103515245 + 12345) & 0x7fffffff;
            int which = (int)(random >> 8) % (2 * CALLS);
            which = step == 0 ? round % 2 : which < CALLS ? which : 7 + which % 12;
            int status = call(current, which, 0, TEXTS[(random >> 20) % (sizeof TEXTS / sizeof *TEXTS)]);
            CHECK(status >= UBASIC_WRONG_STATE && status <= UBASIC_NEEDS_INPUT && status != UBASIC_NULL_POINTER &&
                      status != UBASIC_MISALIGNED,
                  1);
        }
        CHECK(ubasic_close(current), UBASIC_OK);
        free(memory);
    }
}

int main(void) {
    check_opening();
    check_sizes();
    check_any_order();
    return summary();
}
