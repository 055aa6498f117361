//! The EEPROM.

macro_rules! eeprom {
    ($size:literal) => {
        /// The EEPROM: a [`Source`](ubasic::Source) of a script or an image that starts at address 0,
        /// and an `embedded-storage` device. Copies share it; do not use one in an interrupt handler.
        #[derive(Clone, Copy)]
        pub struct Eeprom(());

        impl Eeprom {
            /// Its size in bytes.
            pub const SIZE: u16 = $size;

            /// Takes the peripheral.
            pub fn new(_: pac::EEPROM) -> Self {
                Self(())
            }

            /// The registers, once the last write is done, with `address` selected.
            fn select(address: u16) -> Option<pac::EEPROM> {
                if address >= Self::SIZE {
                    return None;
                }
                // SAFETY: `new` took the only other handle.
                let registers = unsafe { pac::EEPROM::steal() };
                while registers.eecr().read().eepe().bit_is_set() {}
                // SAFETY: the address is inside the EEPROM.
                registers.eear().write(|bits| unsafe { bits.bits(address) });
                Some(registers)
            }

            fn read_byte(&mut self, address: u16) -> Option<u8> {
                let registers = Self::select(address)?;
                registers.eecr().write(|bits| bits.eere().set_bit());
                Some(registers.eedr().read().bits())
            }

            /// Leaves a cell that has the value alone, which saves time and wear.
            fn write_byte(&mut self, address: u16, value: u8) -> Option<()> {
                if self.read_byte(address)? != value {
                    let registers = Self::select(address)?;
                    registers.eedr().write(|bits| bits.set(value));
                    // The second write must follow the first within four cycles.
                    avr_device::interrupt::free(|_| {
                        registers.eecr().write(|bits| bits.eempe().set_bit());
                        registers.eecr().write(|bits| bits.eempe().set_bit().eepe().set_bit());
                    });
                }
                Some(())
            }

            /// Any offset that is too large becomes an address that is too.
            fn address(offset: u32) -> u16 {
                u16::try_from(offset).unwrap_or(u16::MAX)
            }
        }

        impl ubasic::Source for Eeprom {
            fn byte(&mut self, offset: usize) -> Result<u8, ubasic::ErrorKind> {
                self.read_byte(offset as u16).ok_or(ubasic::ErrorKind::EndOfInput)
            }
        }

        impl embedded_storage::ReadStorage for Eeprom {
            type Error = ubasic::ErrorKind;

            fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
                let mut address = Self::address(offset);
                for byte in bytes {
                    *byte = self.read_byte(address).ok_or(Self::Error::ReadFailed)?;
                    address += 1;
                }
                Ok(())
            }

            fn capacity(&self) -> usize {
                Self::SIZE.into()
            }
        }

        impl embedded_storage::Storage for Eeprom {
            fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
                let mut address = Self::address(offset);
                for &byte in bytes {
                    self.write_byte(address, byte).ok_or(Self::Error::OutputFailed)?;
                    address += 1;
                }
                // Only when the last byte is done does it survive a power cut.
                Self::select(0);
                Ok(())
            }
        }
    };
}
