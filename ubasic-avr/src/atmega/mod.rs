//! Boards on real registers. The chips have the same peripherals under different types, so macros
//! write each driver once.

#[macro_use]
mod board;
#[cfg(feature = "buffered-serial")]
#[macro_use]
mod buffered;
#[macro_use]
mod clock;
#[macro_use]
mod eeprom;
#[macro_use]
mod serial;

/// The ATmega328P, as on the Arduino Uno and Nano.
#[cfg(feature = "atmega328p")]
#[allow(unsafe_code)]
#[cfg_attr(
    any(feature = "buffered-serial", feature = "clock"),
    allow(missing_docs, reason = "the interrupt attribute drops them")
)]
pub mod atmega328p {
    pub use avr_device::atmega328p as pac;

    board!('b' portb PORTB ddrb portb pinb, 'c' portc PORTC ddrc portc pinc, 'd' portd PORTD ddrd portd pind; bandgap 14);
    clock!(atmega328p);
    eeprom!(1024);
    serial!();
    #[cfg(feature = "buffered-serial")]
    buffered_serial!(atmega328p USART_RX 64);
}

/// The ATmega1284P.
#[cfg(feature = "atmega1284p")]
#[allow(unsafe_code)]
#[cfg_attr(
    any(feature = "buffered-serial", feature = "clock"),
    allow(missing_docs, reason = "the interrupt attribute drops them")
)]
pub mod atmega1284p {
    pub use avr_device::atmega1284p as pac;

    board!(
        'a' porta PORTA ddra porta pina, 'b' portb PORTB ddrb portb pinb, 'c' portc PORTC ddrc portc pinc,
        'd' portd PORTD ddrd portd pind; bandgap 30
    );
    clock!(atmega1284p);
    eeprom!(4096);
    serial!();
    #[cfg(feature = "buffered-serial")]
    buffered_serial!(atmega1284p USART0_RX 128);
}
