//! Boards on real registers. The chips have the same peripherals under different types, so macros
//! write each driver once.

#[macro_use]
mod board;
#[macro_use]
mod clock;
#[macro_use]
mod eeprom;
#[macro_use]
mod serial;

/// The ATmega328P, as on the Arduino Uno and Nano.
#[cfg(feature = "atmega328p")]
#[allow(unsafe_code)]
pub mod atmega328p {
    pub use avr_device::atmega328p as pac;

    board!('b' portb PORTB ddrb portb pinb, 'c' portc PORTC ddrc portc pinc, 'd' portd PORTD ddrd portd pind; bandgap 14);
    clock!();
    eeprom!(1024);
    serial!();
}

/// The ATmega1284P.
#[cfg(feature = "atmega1284p")]
#[allow(unsafe_code)]
pub mod atmega1284p {
    pub use avr_device::atmega1284p as pac;

    board!(
        'a' porta PORTA ddra porta pina, 'b' portb PORTB ddrb portb pinb, 'c' portc PORTC ddrc portc pinc,
        'd' portd PORTD ddrd portd pind; bandgap 30
    );
    clock!();
    eeprom!(4096);
    serial!();
}
