//! The first UART.

macro_rules! serial {
    () => {
        /// UART 0 at 8N1, polled, as an `embedded-io` reader and writer. It sends bytes as they are.
        pub struct Serial(pac::USART0);

        impl Serial {
            /// Turns the UART on, and RXD's pull-up: with nothing plugged in, that pin would receive noise.
            pub fn new(uart: pac::USART0, cpu_hertz: u32, baud: u32) -> Self {
                let divisor = (cpu_hertz / 4).checked_div(baud).unwrap_or(0).saturating_sub(1) / 2;
                // SAFETY: the UART owns this pin, and one instruction sets its bit alone.
                unsafe { core::arch::asm!("sbi 0x0b, 0", options(nostack, preserves_flags)) };
                uart.ucsr0a().write(|bits| bits.u2x0().set_bit());
                // SAFETY: every divisor is valid.
                uart.ubrr0().write(|bits| unsafe { bits.bits(divisor as u16) });
                uart.ucsr0b().write(|bits| bits.txen0().set_bit().rxen0().set_bit());
                Self(uart)
            }

            fn has_room(&self) -> bool {
                self.0.ucsr0a().read().udre0().bit_is_set()
            }

            /// Sends a byte for which there is room. Interrupts must be off, or it could be gone before its flag is cleared.
            #[inline(always)]
            fn put(&self, byte: u8) {
                self.0.udr0().write(|bits| bits.set(byte));
                // A one clears the flag that all has been sent.
                self.0.ucsr0a().write(|bits| bits.u2x0().set_bit().txc0().set_bit());
                // That flag only ever comes after a first byte. The ninth data bit, which 8N1 has no use for, notes one.
                self.0.ucsr0b().modify(|_, bits| bits.txb80().set_bit());
            }
        }

        impl ubasic::embedded_io::ErrorType for Serial {
            type Error = core::convert::Infallible;
        }

        impl ubasic::embedded_io::Write for Serial {
            #[inline(always)]
            fn write(&mut self, bytes: &[u8]) -> Result<usize, Self::Error> {
                let Some(&byte) = bytes.first() else { return Ok(0) };
                while !self.has_room() {}
                avr_device::interrupt::free(|_| self.put(byte));
                Ok(1)
            }

            /// Waits until the last byte's stop bit has left.
            fn flush(&mut self) -> Result<(), Self::Error> {
                while self.0.ucsr0b().read().txb80().bit_is_set() && self.0.ucsr0a().read().txc0().bit_is_clear() {}
                Ok(())
            }
        }

        impl ubasic::embedded_io::ReadReady for Serial {
            fn read_ready(&mut self) -> Result<bool, Self::Error> {
                Ok(self.0.ucsr0a().read().rxc0().bit_is_set())
            }
        }

        impl ubasic::embedded_io::Read for Serial {
            fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Self::Error> {
                let Some(slot) = buffer.first_mut() else { return Ok(0) };
                while self.0.ucsr0a().read().rxc0().bit_is_clear() {}
                *slot = self.0.udr0().read().bits();
                Ok(1)
            }
        }
    };
}
