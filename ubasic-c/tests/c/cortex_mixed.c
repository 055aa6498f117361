/* The original's interface on a Cortex-M0, with the start-up code of the example. Its `millivolts` is in Rust. */
#include <ubasic.h>

static float Half(float value) { return value / 2; }
UBASIC_CALL(Half, float, float);

static char unit[4] = "V";
UBASIC_VAR_AS("unit$", unit);

int getchar(void) { return -1; }

int main(void) {
    ubasic_init("unit$ = \"m\" + unit$\nprint half(millivolts(512)), unit$\nprint half(1)");
    while (!ubasic_finished()) {
        ubasic_run();
    }
    return ubasic_failed() != 28;
}
