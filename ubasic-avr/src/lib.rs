//! The hardware words of uBasic-avr for [`ubasic`]: `wait`, `epeek`, `epoke`, `dir`, `in`, `out` and `adc`; and `millis`, `ticks`
//! and `elapsed`.
//!
//! They work on a [`Board`], and only as far as an [`Access`] allows.
//!
//! ```
//! use ubasic::Builder;
//! use ubasic_avr::{Access, Hardware, Pin, SimulatedBoard};
//!
//! ubasic_avr::words!(Hardware<SimulatedBoard>);
//!
//! let mut hardware = Hardware::new(SimulatedBoard::new(), Access::NONE.pins('b', 0b0010_0000));
//! let mut memory = [0; 8192];
//! let script = r#"dir("b", 5) = 1 : out("b", 5) = 1"#;
//! Builder::<i16>::with_state(&mut hardware).compile(script, &mut memory)?.run(&mut Vec::new(), 100)?;
//! assert!(hardware.board.level(Pin::new('b', 5).unwrap()));
//! # Ok::<(), ubasic::Error>(())
//! ```

#![no_std]
#![cfg_attr(all(target_arch = "avr", any(feature = "buffered-serial", feature = "clock")), feature(abi_avr_interrupt))]
#![cfg_attr(
    all(target_arch = "avr", any(feature = "atmega328p", feature = "atmega1284p")),
    feature(asm_experimental_arch)
)]
#![cfg_attr(target_arch = "avr", feature(allow_internal_unstable), allow(internal_features))]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[doc(hidden)]
#[path = "words.rs"]
pub mod __private;
#[cfg(all(target_arch = "avr", any(feature = "atmega328p", feature = "atmega1284p")))]
mod atmega;
mod board;
#[cfg(feature = "embedded-hal")]
mod hal;
mod hardware;
mod simulated;

#[cfg(all(target_arch = "avr", feature = "atmega328p"))]
pub use atmega::atmega328p;
#[cfg(all(target_arch = "avr", feature = "atmega1284p"))]
pub use atmega::atmega1284p;
pub use board::{Board, Pin};
#[cfg(feature = "embedded-hal")]
pub use hal::HalPins;
pub use hardware::{Access, Hardware, HasHardware, entropy};
pub use simulated::SimulatedBoard;

/// Makes the firmware fail to link unless its statics leave so many bytes of RAM for the stack. Without this, they must leave
/// 128. An AVR has nothing that would stop its stack from growing into the statics.
///
/// The figure is that of the firmware's deepest calls with an interrupt on top, and includes any buffers in their frames.
///
/// ```
/// ubasic_avr::reserve_stack!(800);
/// ```
#[macro_export]
#[cfg_attr(target_arch = "avr", allow_internal_unstable(asm_experimental_arch))]
macro_rules! reserve_stack {
    ($bytes:expr) => {
        #[cfg(target_arch = "avr")]
        ::core::arch::global_asm!(".global ubasic_stack_bytes", ".set ubasic_stack_bytes, {}", const ($bytes) as usize);
    };
}
