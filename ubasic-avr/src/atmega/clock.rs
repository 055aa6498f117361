//! Milliseconds from timer 0.

macro_rules! clock {
    ($chip:ident) => {
        /// Counts out milliseconds on timer 0. It uses no interrupt, unless the `millis` or the `elapsed` feature is on.
        pub struct Clock(pac::TC0);

        #[cfg(feature = "clock")]
        static MILLIS: avr_device::interrupt::Mutex<core::cell::Cell<Option<u32>>> =
            avr_device::interrupt::Mutex::new(core::cell::Cell::new(None));

        #[cfg(feature = "clock")]
        #[avr_device::interrupt($chip)]
        fn TIMER0_COMPA() {
            Clock::change(|millis| millis.map(|millis| millis.wrapping_add(1)));
        }

        impl Clock {
            /// Starts the timer. It suits CPU clocks from 1 to 16 MHz. With those features, it turns interrupts on.
            pub fn new(timer: pac::TC0, cpu_hertz: u32) -> Self {
                timer.tccr0a().write(|bits| bits.wgm0().ctc());
                timer.tccr0b().write(|bits| bits.cs0().prescale_64());
                timer
                    .ocr0a()
                    .write(|bits| bits.set(((cpu_hertz + 32_000) / 64_000).clamp(1, 256).wrapping_sub(1) as u8));
                #[cfg(feature = "clock")]
                {
                    Self::change(|_| Some(0));
                    timer.timsk0().write(|bits| bits.ocie0a().set_bit());
                    // SAFETY: this is not meant to be called inside a critical section, and shares nothing else.
                    unsafe { avr_device::interrupt::enable() };
                }
                Self(timer)
            }

            #[cfg(feature = "clock")]
            fn change(change: impl FnOnce(Option<u32>) -> Option<u32>) {
                avr_device::interrupt::free(|section| MILLIS.borrow(section).update(change));
            }

            #[cfg(feature = "clock")]
            fn now() -> Option<u32> {
                avr_device::interrupt::free(|section| MILLIS.borrow(section).get())
            }

            /// Waits, and returns no earlier than asked.
            pub fn sleep(&mut self, millis: u32) {
                self.sleep_unless(millis, || false);
            }

            /// Waits unless `is_interrupted`, which is asked every millisecond, and tells whether it was.
            #[cfg(not(feature = "clock"))]
            pub fn sleep_unless(&mut self, millis: u32, mut is_interrupted: impl FnMut() -> bool) -> bool {
                self.0.tcnt0().reset();
                (0..millis).any(|_| {
                    self.0.tifr0().write(|bits| bits.ocf0a().set_bit());
                    let is_over = is_interrupted();
                    while !is_over && self.0.tifr0().read().ocf0a().bit_is_clear() {}
                    is_over
                })
            }

            /// Waits unless `is_interrupted`, which is asked every millisecond, and tells whether it was.
            #[cfg(feature = "clock")]
            pub fn sleep_unless(&mut self, millis: u32, mut is_interrupted: impl FnMut() -> bool) -> bool {
                // The timer keeps running, so the wait ends as far into a millisecond as it has begun. In this order, a
                // tick between the two readings makes it longer, and never shorter.
                let (phase, start) = (self.0.tcnt0().read().bits(), Self::now().unwrap_or(0));
                let mut asked_at = None;
                loop {
                    let elapsed = Self::now().unwrap_or(0).wrapping_sub(start);
                    if elapsed > millis || elapsed == millis && (millis == 0 || self.0.tcnt0().read().bits() > phase) {
                        return false;
                    } else if asked_at.replace(elapsed) != Some(elapsed) && is_interrupted() {
                        return true;
                    }
                }
            }
        }
    };
}
