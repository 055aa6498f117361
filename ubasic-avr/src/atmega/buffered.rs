//! The first UART, with what it receives buffered by its interrupt.

macro_rules! buffered_serial {
    ($chip:ident $vector:ident) => {
        use core::{cell::Cell, convert::Infallible};

        use avr_device::interrupt::{self, Mutex};
        use ubasic::embedded_io::{ErrorType, Read, ReadReady, Write};

        const ROOM: u8 = 64;
        const XON: u8 = 0x11;
        const XOFF: u8 = 0x13;

        struct Queue {
            bytes: [Cell<u8>; ROOM as usize],
            first: Cell<u8>,
            len: Cell<u8>,
        }

        static QUEUE: Mutex<Queue> =
            Mutex::new(Queue { bytes: [const { Cell::new(0) }; _], first: Cell::new(0), len: Cell::new(0) });

        // If the queue is full, the newest byte gives way, so that a break key still gets through.
        #[avr_device::interrupt($chip)]
        fn $vector() {
            // SAFETY: only this handler reads the data register while the interrupt is on.
            let byte = unsafe { pac::USART0::steal() }.udr0().read().bits();
            interrupt::free(|section| {
                let queue = QUEUE.borrow(section);
                let len = queue.len.get().min(ROOM - 1);
                queue.bytes[usize::from(queue.first.get().wrapping_add(len) % ROOM)].set(byte);
                queue.len.set(len + 1);
            });
        }

        /// A [`Serial`] that keeps receiving while the firmware is busy. It holds 64 bytes, and sends
        /// XOFF when half are taken.
        pub struct BufferedSerial {
            serial: Serial,
            has_paused: bool,
        }

        impl BufferedSerial {
            /// Turns on the receive interrupt, and interrupts in general.
            pub fn new(serial: Serial) -> Self {
                serial.0.ucsr0b().modify(|_, bits| bits.rxcie0().set_bit());
                // SAFETY: this is not meant to be called inside a critical section, and shares nothing else.
                unsafe { interrupt::enable() };
                Self { serial, has_paused: false }
            }

            /// How many bytes wait to be read.
            pub fn waiting(&mut self) -> u8 {
                let len = interrupt::free(|section| QUEUE.borrow(section).len.get());
                if self.has_paused && len == 0 || !self.has_paused && len >= ROOM / 2 {
                    self.has_paused = !self.has_paused;
                    _ = self.serial.write(&[if self.has_paused { XOFF } else { XON }]);
                }
                len
            }

            /// Takes the first waiting byte that `is_wanted`, and with it all before it. Others stay
            /// for later, so a break key can be found behind typed-ahead text.
            pub fn take_through(&mut self, is_wanted: fn(u8) -> bool) -> Option<u8> {
                let len = self.waiting();
                (0..len).find_map(|index| {
                    interrupt::free(|section| {
                        let queue = QUEUE.borrow(section);
                        let place = queue.first.get().wrapping_add(index);
                        let byte =
                            Some(queue.bytes[usize::from(place % ROOM)].get()).filter(|&byte| is_wanted(byte))?;
                        queue.first.set(place.wrapping_add(1));
                        queue.len.set(queue.len.get() - index - 1);
                        Some(byte)
                    })
                })
            }
        }

        impl ErrorType for BufferedSerial {
            type Error = Infallible;
        }

        impl Write for BufferedSerial {
            fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
                self.waiting();
                self.serial.write(bytes)
            }

            fn flush(&mut self) -> Result<(), Infallible> {
                self.serial.flush()
            }
        }

        impl ReadReady for BufferedSerial {
            fn read_ready(&mut self) -> Result<bool, Infallible> {
                Ok(self.waiting() > 0)
            }
        }

        impl Read for BufferedSerial {
            fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Infallible> {
                let Some(slot) = buffer.first_mut() else { return Ok(0) };
                loop {
                    if let Some(byte) = self.take_through(|_| true) {
                        *slot = byte;
                        return Ok(1);
                    }
                }
            }
        }
    };
}
