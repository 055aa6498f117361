/* The hardware words of uBasic-avr, for any ATmega: wait, epeek, epoke, dir, in, out and adc.
 *
 * Include this in one source file, after F_CPU and after any of the original's switches. Each word is on unless its
 * switch is 0, and so is each port that the chip has. What is not there is error 3, or 2 for the ADC.
 * [statement-syntax]
 */
#ifndef UBASIC_AVR_H
#define UBASIC_AVR_H

#include <avr/eeprom.h>
#include <avr/io.h>
#include <util/atomic.h>

#include "ubasic.h"

#if !defined(AVR_WAIT) || AVR_WAIT
#include <util/delay.h>

/* As in the original, this blocks. */
static void ubasic_wait_(uint32_t millis) {
    while (millis-- > 0) {
        _delay_ms(1);
    }
}
UBASIC_STATEMENT_AS("wait", ubasic_wait_, uint32_t);
#endif

static inline bool ubasic_is_in_eeprom_(int address, ubasic_caller *caller) {
    bool is_there = address >= 0 && address <= E2END;
    if (!is_there) {
        ubasic_fail(caller, 3, NULL);
    }
    return is_there;
}

static inline uint8_t *ubasic_in_eeprom_(int address) {
    return (uint8_t *)address; /* NOLINT(performance-no-int-to-ptr): avr-libc takes such addresses as pointers. */
}

#if !defined(AVR_EPEEK) || AVR_EPEEK
static int ubasic_epeek_(int address, ubasic_caller *caller) {
    return ubasic_is_in_eeprom_(address, caller) ? eeprom_read_byte(ubasic_in_eeprom_(address)) : 0;
}
UBASIC_CALL_AS("epeek", ubasic_epeek_, int, int, ubasic_caller *);
#endif

#if !defined(AVR_EPOKE) || AVR_EPOKE
static void ubasic_epoke_(int address, uint8_t value, ubasic_caller *caller) {
    if (ubasic_is_in_eeprom_(address, caller)) {
        eeprom_update_byte(ubasic_in_eeprom_(address), value);
    }
}
UBASIC_SYNTAX("epoke", "(N)=N", ubasic_epoke_, int, uint8_t, ubasic_caller *);
#endif

/* The port's PIN register, which DDR and PORT follow; or null. */
static inline volatile uint8_t *ubasic_port_(ubasic_letter port, int pin, ubasic_caller *caller) {
    switch (pin >= 0 && pin < 8 ? port.letter : 0) {
#if defined(PINA) && (!defined(HAVE_PORTA) || HAVE_PORTA)
    case 'a':
        return &PINA;
#endif
#if defined(PINB) && (!defined(HAVE_PORTB) || HAVE_PORTB)
    case 'b':
        return &PINB;
#endif
#if defined(PINC) && (!defined(HAVE_PORTC) || HAVE_PORTC)
    case 'c':
        return &PINC;
#endif
#if defined(PIND) && (!defined(HAVE_PORTD) || HAVE_PORTD)
    case 'd':
        return &PIND;
#endif
    default:
        ubasic_fail(caller, 3, NULL);
        return NULL;
    }
}

static inline void ubasic_put_bit_(ubasic_letter port, int pin, bool is_set, ubasic_caller *caller, uint8_t offset) {
    volatile uint8_t *registers = ubasic_port_(port, pin, caller);
    if (registers != NULL) {
        /* Between the reading and the writing, an interrupt could change another pin of the port. */
        ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
            registers[offset] = (uint8_t)(is_set ? registers[offset] | _BV(pin) : registers[offset] & ~_BV(pin));
        }
    }
}

#if !defined(AVR_DIR) || AVR_DIR
static void ubasic_dir_(ubasic_letter port, int pin, bool is_output, ubasic_caller *caller) {
    ubasic_put_bit_(port, pin, is_output, caller, 1);
}
UBASIC_SYNTAX("dir", "(C,N)=N", ubasic_dir_, ubasic_letter, int, bool, ubasic_caller *);
#endif

#if !defined(AVR_OUT) || AVR_OUT
static void ubasic_out_(ubasic_letter port, int pin, bool is_high, ubasic_caller *caller) {
    ubasic_put_bit_(port, pin, is_high, caller, 2);
}
UBASIC_SYNTAX("out", "(C,N)=N", ubasic_out_, ubasic_letter, int, bool, ubasic_caller *);
#endif

#if !defined(AVR_IN) || AVR_IN
static bool ubasic_in_(ubasic_letter port, int pin, ubasic_caller *caller) {
    volatile uint8_t *registers = ubasic_port_(port, pin, caller);
    return registers != NULL && (*registers & _BV(pin)) != 0;
}
UBASIC_CALL_AS("in", ubasic_in_, bool, ubasic_letter, int, ubasic_caller *);
#endif

#if defined(ADCSRA) && (!defined(AVR_ADC) || AVR_ADC)
#ifndef ADC_COUNT_MAX
#define ADC_COUNT_MAX 8
#endif

/* Against AVcc, with the slowest clock. Past channel 7, the chips differ. */
static int ubasic_adc_(int channel, ubasic_caller *caller) {
    if (channel < 0 || channel >= ADC_COUNT_MAX || channel > 7) {
        ubasic_fail(caller, 2, NULL);
        return 0;
    }
    ADMUX = (uint8_t)(_BV(REFS0) | channel);
    ADCSRA = _BV(ADEN) | _BV(ADSC) | _BV(ADPS2) | _BV(ADPS1) | _BV(ADPS0);
    loop_until_bit_is_clear(ADCSRA, ADSC);
    return (int)ADCW;
}
UBASIC_CALL_AS("adc", ubasic_adc_, int, int, ubasic_caller *);
#endif

#endif
