//! Milliseconds from timer 0.

macro_rules! clock {
    () => {
        /// Counts out milliseconds on timer 0, without interrupts.
        pub struct Clock(pac::TC0);

        impl Clock {
            /// Starts the timer. It suits CPU clocks from 1 to 16 MHz.
            pub fn new(timer: pac::TC0, cpu_hertz: u32) -> Self {
                timer.tccr0a().write(|bits| bits.wgm0().ctc());
                timer.tccr0b().write(|bits| bits.cs0().prescale_64());
                timer
                    .ocr0a()
                    .write(|bits| bits.set(((cpu_hertz + 32_000) / 64_000).clamp(1, 256).wrapping_sub(1) as u8));
                Self(timer)
            }

            /// Waits, and returns no earlier than asked.
            pub fn sleep(&mut self, millis: u32) {
                self.sleep_unless(millis, || false);
            }

            /// Waits unless `is_interrupted`, which is asked every millisecond, and tells whether it was.
            pub fn sleep_unless(&mut self, millis: u32, mut is_interrupted: impl FnMut() -> bool) -> bool {
                self.0.tcnt0().reset();
                (0..millis).any(|_| {
                    self.0.tifr0().write(|bits| bits.ocf0a().set_bit());
                    let is_over = is_interrupted();
                    while !is_over && self.0.tifr0().read().ocf0a().bit_is_clear() {}
                    is_over
                })
            }
        }
    };
}
