/* Runs an image from flash through a handle, after printing its manifest. It is C and C++. */
#include <math.h>
#include <ubasic.h>

#include "uart.h"

static long long Product(long long first, signed char second) { return first * second; }
UBASIC_CALL(Product, long long, long long, signed char);

static unsigned length(const char *text) { return (unsigned)__builtin_strlen(text); }
UBASIC_CALL(length, unsigned, const char *);

static int last(ubasic_array values) { return values.elements[values.count - 1]; }
UBASIC_CALL(last, int, ubasic_array);

static uint8_t levels[2] = {0, 9};
UBASIC_VAR(levels);

/* Rust's library has functions of these names that do not fit C. */
static int own_arithmetic(int four) {
    return (int)(sqrt(four) * 100 + sin(four) * 10) + (int)(four * 10000000000LL / 8000000000LL);
}
UBASIC_CALL(own_arithmetic, int, int);

static int print(void *context, const char *bytes, size_t count) {
    (void)context;
    while (count-- > 0) {
        putchar(*bytes++);
    }
    return 0;
}

int main(void) {
    static UBASIC_MEMORY(memory, 700);
    static ubasic_options options;
    ubasic_script *handle;
    start_uart();
    options.output = print;
    ubasic_open(&handle, memory, sizeof memory, &options);
    ubasic_print_manifest(handle);
    int status = ubasic_load_P(handle, script, (size_t)(script_end - script));
    ubasic_set_integer(handle, "a", 300);
    while (status == UBASIC_OK || status == UBASIC_RUNNING) {
        status = ubasic_resume(handle, 7);
    }
    char text[9];
    ubasic_print_error(handle);
    if (ubasic_get_error_text(handle, text, sizeof text) == UBASIC_TOO_SMALL) {
        puts(text);
    }
    for (;;) {
    }
}
