//! The words of pahlbasic's controller for [`ubasic`]: relays, PWM, inputs, display, keypad, clock and data areas.
//!
//! A [`Plc`] keeps their state and works on a [`Controller`]. The host calls [`poll`] between slices of
//! the script and while it waits.
//!
//! ```
//! use ubasic::{Builder, ErrorKind, shell::ShellHost, store::Store};
//! use ubasic_plc::{HasPlc, Plc, SimulatedController};
//!
//! struct Machine(Plc<SimulatedController>);
//!
//! impl HasPlc for Machine {
//!     type Controller = SimulatedController;
//!
//!     fn plc(&mut self) -> &mut Plc<SimulatedController> {
//!         &mut self.0
//!     }
//! }
//!
//! impl ShellHost for Machine {
//!     type Store = dyn Store;
//!
//!     fn store(&mut self) -> Result<&mut Self::Store, ErrorKind> {
//!         Err(ErrorKind::NoDataArea)
//!     }
//! }
//!
//! ubasic_plc::words!(Machine);
//!
//! let (mut machine, mut memory) = (Machine(Plc::new(SimulatedController::default())), [0; 16384]);
//! let mut script = ubasic_plc::connect(Builder::<f32>::with_state(&mut machine)).compile("10 imp rel2", &mut memory)?;
//! script.run(&mut Vec::new(), 100)?;
//! assert!(script.state().0.controller.relays[1]);
//! script.state_mut().0.controller.millis = 1000;
//! ubasic_plc::poll(&mut script);
//! assert!(!script.state().0.controller.relays[1]);
//! # Ok::<(), ubasic::Error>(())
//! ```

#![no_std]

#[doc(hidden)]
#[path = "words.rs"]
pub mod __private;
#[allow(missing_docs, reason = "public only for the macro")]
mod clock;
mod controller;
mod data;
#[cfg(feature = "devices")]
pub mod devices;
mod display;
mod events;
mod files;
mod inkey;
mod keypad;
mod numbers;
#[allow(missing_docs, reason = "public only for the macro")]
mod outputs;
mod plc;
mod simulated;

pub use controller::{Controller, RadioTime};
pub use display::Display;
pub use plc::{HasPlc, Plc, connect, poll};
pub use simulated::SimulatedController;
