//! The first UART, with what it receives buffered by its interrupt.

macro_rules! buffered_serial {
    ($chip:ident $vector:ident $room:literal) => {
        use core::{cell::Cell, convert::Infallible};

        use avr_device::interrupt::{self, CriticalSection, Mutex};
        use ubasic::embedded_io::{ErrorType, Read, ReadReady, Write};

        const ROOM: u8 = $room;
        const XON: u8 = 0x11;
        const XOFF: u8 = 0x13;
        const CANCEL: u8 = 0x18;

        struct Queue {
            bytes: [Cell<u8>; ROOM as usize],
            first: Cell<u8>,
            len: Cell<u8>,
            has_paused: Cell<bool>,
            /// Whether a byte has been lost since the last good one.
            has_gap: Cell<bool>,
        }

        static QUEUE: Mutex<Queue> = Mutex::new(Queue {
            bytes: [const { Cell::new(0) }; _],
            first: Cell::new(0),
            len: Cell::new(0),
            has_paused: Cell::new(false),
            has_gap: Cell::new(false),
        });

        impl Queue {
            #[inline(always)]
            fn push(&self, byte: u8) {
                self.bytes[usize::from(self.first.get().wrapping_add(self.len.get()) % ROOM)].set(byte);
                self.len.set(self.len.get() + 1);
            }
        }

        impl Serial {
            /// Sends a byte if there is room. Interrupts must be off, since the handler sends too.
            #[inline(always)]
            fn offer(&self, byte: u8) -> bool {
                self.has_room().then(|| self.put(byte)).is_some()
            }
        }

        #[avr_device::interrupt($chip)]
        fn $vector() {
            // SAFETY: interrupts are off in a handler. Only this one reads the data register, and it only looks at the EEPROM.
            let (section, serial, eeprom) =
                unsafe { (CriticalSection::new(), Serial(pac::USART0::steal()), pac::EEPROM::steal()) };
            // The status belongs to the byte, and so is read first.
            let (queue, status, byte) =
                (QUEUE.borrow(section), serial.0.ucsr0a().read(), serial.0.udr0().read().bits());
            if status.fe0().bit_is_set() {
                return queue.has_gap.set(true);
            }
            // In a full queue the newest bytes give way, so that a break key still gets through.
            if queue.has_gap.replace(false) || status.dor0().bit_is_set() || queue.len.get() == ROOM {
                queue.len.set(queue.len.get().min(ROOM - 2));
                queue.push(CANCEL);
            }
            queue.push(byte);
            // Whoever writes to the EEPROM will not read for a long time.
            if !queue.has_paused.get() && (queue.len.get() >= ROOM / 2 || eeprom.eecr().read().eepe().bit_is_set()) {
                queue.has_paused.set(serial.offer(XOFF));
            }
        }

        #[doc = concat!("A [`Serial`] that keeps receiving while the firmware is busy. It holds ", $room, " bytes.")]
        ///
        /// It sends XOFF when half are taken, and at once while the EEPROM is written. Where bytes are lost all the same, or
        /// come without a stop bit, it puts a 0x18 before the next one. A `Terminal` then drops that line.
        pub struct BufferedSerial {
            serial: Serial,
        }

        impl BufferedSerial {
            /// Turns on the receive interrupt, and interrupts in general.
            pub fn new(serial: Serial) -> Self {
                serial.0.ucsr0b().modify(|_, bits| bits.rxcie0().set_bit());
                // SAFETY: this is not meant to be called inside a critical section, and shares nothing else.
                unsafe { interrupt::enable() };
                Self { serial }
            }

            /// How many bytes wait to be read.
            pub fn waiting(&mut self) -> u8 {
                loop {
                    let len = interrupt::free(|section| {
                        let queue = QUEUE.borrow(section);
                        let (len, has_paused) = (queue.len.get(), queue.has_paused.get());
                        let must_tell = if has_paused { len < ROOM / 4 } else { len >= ROOM / 2 };
                        if must_tell {
                            self.serial.offer(if has_paused { XON } else { XOFF }).then_some(())?;
                            queue.has_paused.set(!has_paused);
                        }
                        Some(len)
                    });
                    if let Some(len) = len {
                        return len;
                    }
                }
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
                let Some(&byte) = bytes.first() else { return Ok(0) };
                self.waiting();
                while !interrupt::free(|_| self.serial.offer(byte)) {}
                Ok(1)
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
