/* What the test firmware for an ATmega328P shares. */
#include <avr/io.h>
#include <stdio.h>

static int send(char byte, FILE *stream) {
    (void)stream;
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = (uint8_t)byte;
    return 0;
}

static int receive(FILE *stream) {
    (void)stream;
    loop_until_bit_is_set(UCSR0A, RXC0);
    return UDR0;
}

/* Makes it stdout and stdin. */
static void start_uart(void) {
    static FILE uart; /* NOLINT(misc-non-copyable-objects): that is how avr-libc does without a heap. */
    fdev_setup_stream(&uart, send, receive, _FDEV_SETUP_RW);
    stdout = stdin = &uart;
    PORTD |= _BV(PD0);
    UBRR0 = F_CPU / 16 / 9600 - 1;
    UCSR0B = _BV(TXEN0) | _BV(RXEN0);
}

/* The file SCRIPT, with a zero after it. */
extern const char script[], script_end[];
__asm__(".pushsection .progmem.script, \"a\"\n"
        "script: .incbin \"" SCRIPT "\"\n"
        "script_end: .byte 0\n"
        ".balign 2\n"
        ".popsection");
