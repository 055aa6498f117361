/* examples/firmware/compiler in C, with the original's switches. Its `millivolts` stays in Rust. */
#define HAVE_PORTC 0
#define ADC_COUNT_MAX 4
#include <ubasic_avr.h>

#include "uart.h"

static volatile uint16_t Presses;
UBASIC_VAR(Presses);

int main(void) {
    start_uart();
    ubasic_init_P(script);
    while (!ubasic_finished()) {
        ubasic_run();
    }
    for (;;) {
    }
}
