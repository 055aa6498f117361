//! Pins and the ADC.

macro_rules! board {
    ($($letter:literal $field:ident $port:ident $direction:ident $output:ident $input:ident),*; bandgap $bandgap:literal) => {
        /// The chip's ports, ADC and EEPROM as a [`Board`](crate::Board). The ADC measures against AVcc.
        pub struct Atmega {
            $(#[doc = concat!("Port ", $letter, ".")] pub $field: pac::$port,)*
            /// The ADC.
            pub adc: pac::ADC,
            /// The EEPROM.
            pub eeprom: Eeprom,
        }

        impl Atmega {
            fn convert(&mut self, channel: u8) -> u16 {
                const AGAINST_AVCC: u8 = 0x40;
                // SAFETY: every channel number selects an input or ground.
                self.adc.admux().write(|bits| unsafe { bits.bits(AGAINST_AVCC | channel) });
                self.adc.adcsra().write(|bits| bits.aden().set_bit().adsc().set_bit().adps().prescaler_128());
                while self.adc.adcsra().read().adsc().bit_is_set() {}
                self.adc.adc().read().bits()
            }
        }

        impl crate::Board for Atmega {
            fn set_direction(&mut self, pin: crate::Pin, is_output: bool) -> Option<()> {
                // Between the reading and the writing, an interrupt could change another pin of the port.
                avr_device::interrupt::free(|_| {
                    match pin.port() {
                        // SAFETY: every value is valid in a port's registers.
                        $($letter => self.$field.$direction().modify(|old, new| unsafe { new.bits(pin.put(old.bits(), is_output)) }),)*
                        _ => return None,
                    };
                    Some(())
                })
            }

            fn write_pin(&mut self, pin: crate::Pin, is_high: bool) -> Option<()> {
                avr_device::interrupt::free(|_| {
                    match pin.port() {
                        // SAFETY: every value is valid in a port's registers.
                        $($letter => self.$field.$output().modify(|old, new| unsafe { new.bits(pin.put(old.bits(), is_high)) }),)*
                        _ => return None,
                    };
                    Some(())
                })
            }

            fn read_pin(&mut self, pin: crate::Pin) -> Option<bool> {
                let levels = match pin.port() {
                    $($letter => self.$field.$input().read().bits(),)*
                    _ => return None,
                };
                Some(levels & pin.mask() != 0)
            }

            fn read_adc(&mut self, channel: u8) -> Option<u16> {
                (channel < 8).then(|| self.convert(channel))
            }

            fn read_eeprom(&mut self, address: u16) -> Option<u8> {
                self.eeprom.read_byte(address)
            }

            fn write_eeprom(&mut self, address: u16, value: u8) -> Option<()> {
                self.eeprom.write_byte(address, value)
            }

            /// There is a time once a [`Clock`] has been made.
            #[cfg(feature = "clock")]
            fn millis(&mut self) -> Option<u32> {
                Clock::now()
            }

            /// The noise of 32 conversions, which switch between channel 0 and the bandgap.
            fn entropy(&mut self) -> u32 {
                (0..32u8).fold(0, |seed: u32, round| {
                    seed.wrapping_mul(31).wrapping_add(self.convert(if round % 2 == 0 { 0 } else { $bandgap }).into())
                })
            }
        }
    };
}
