/* Runs a script from flash with the original's interface: it lights the LED while the button on D2 is pressed, and
 * counts.
 *
 *     make flash
 *
 * An Uno keeps its own fuses. A bare chip needs these: a 16 MHz crystal, a reset below 4.3 V, and the EEPROM kept when
 * it is flashed. It has no JTAG.
 *
 *     avrdude -p m328p -c usbasp -B 10 -U lfuse:w:0xff:m -U hfuse:w:0xd1:m -U efuse:w:0xfc:m
 */
#include <avr/io.h>
#include <avr/pgmspace.h>
#include <ubasic.h>

#define BAUD 9600
#include <util/setbaud.h>

static const char script[] PROGMEM = "10 print \"ready\"\n"
                                     "20 if call(\"pressed\") = 0 then 20\n"
                                     "30 led 1 : presses = presses + 1\n"
                                     "40 print \"press\", presses, \"scores\", scale(presses, 10)\n"
                                     "50 if pressed = 1 then 50\n"
                                     "60 led 0 : goto 20\n";

static int scale(int value, int factor) { return value * factor; }
UBASIC_CALL(scale, int, int, int);

static bool pressed(void) { return bit_is_clear(PIND, PD2); }
UBASIC_CALL(pressed, bool);

static void led(bool is_on) {
    if (is_on) {
        PORTB |= _BV(PB5);
    } else {
        PORTB &= ~_BV(PB5);
    }
}
UBASIC_STATEMENT(led, bool);

/* An interrupt handler could share this. */
static volatile int presses;
UBASIC_VAR(presses);

/* The script prints with this. Without it, that would go to stdout. */
int ubasic_putchar(int byte) {
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = (uint8_t)byte;
    return byte;
}

/* For `input`. */
int ubasic_getchar(void) {
    loop_until_bit_is_set(UCSR0A, RXC0);
    return UDR0;
}

int main(void) {
    DDRB |= _BV(PB5);
    /* With nothing on it, a pin would float: the button's, and RXD too. */
    PORTD |= _BV(PD2);
    PORTD |= _BV(PD0);
    UBRR0 = UBRR_VALUE;
    UCSR0A = USE_2X << U2X0;
    UCSR0B = _BV(TXEN0) | _BV(RXEN0);

    ubasic_init_P(script);
    do {
        ubasic_run();
    } while (!ubasic_finished());

    for (;;) {
    }
}
