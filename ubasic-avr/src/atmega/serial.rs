//! The first UART.

macro_rules! serial {
    () => {
        /// UART 0 at 8N1, polled, as an `embedded-io` reader and writer. It sends bytes as they are.
        pub struct Serial(pac::USART0);

        impl Serial {
            /// Turns the UART on.
            pub fn new(uart: pac::USART0, cpu_hertz: u32, baud: u32) -> Self {
                let divisor = (cpu_hertz / 4).checked_div(baud).unwrap_or(0).saturating_sub(1) / 2;
                uart.ucsr0a().write(|bits| bits.u2x0().set_bit());
                // SAFETY: every divisor is valid.
                uart.ubrr0().write(|bits| unsafe { bits.bits(divisor as u16) });
                uart.ucsr0b().write(|bits| bits.txen0().set_bit().rxen0().set_bit());
                Self(uart)
            }
        }

        impl ubasic::embedded_io::ErrorType for Serial {
            type Error = core::convert::Infallible;
        }

        impl ubasic::embedded_io::Write for Serial {
            #[inline(always)]
            fn write(&mut self, bytes: &[u8]) -> Result<usize, Self::Error> {
                let Some(&byte) = bytes.first() else { return Ok(0) };
                while self.0.ucsr0a().read().udre0().bit_is_clear() {}
                self.0.udr0().write(|bits| bits.set(byte));
                Ok(1)
            }

            /// The UART sends its last byte by itself.
            fn flush(&mut self) -> Result<(), Self::Error> {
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
