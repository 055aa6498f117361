//! Runs a script as a future, on any executor.
#![cfg(feature = "suspend")]

use core::{future::poll_fn, task::Poll};

use embedded_io::Write;

use super::{Interpreter, Status};
use crate::{
    error::{Error, ErrorKind},
    number::Arithmetic,
    program::Program,
};

/// What [`Interpreter::run_async`] waits for. `S` is the interpreter's state, in which a
/// suspending function can leave what it was asked to do.
#[allow(async_fn_in_trait, reason = "executors on chips have one thread, so the futures need not be `Send`")]
pub trait Host<S> {
    /// Waits for `millis` milliseconds.
    async fn sleep(&mut self, millis: u32);

    /// Waits for the suspended call, and gives its result. A call without a result may give anything.
    async fn complete(&mut self, state: &mut S) -> Result<i32, ErrorKind> {
        let _ = state;
        Err(ErrorKind::HostFailed)
    }

    /// Waits for a line of input, puts it in `line`, and gives its length.
    async fn read_line(&mut self, line: &mut [u8]) -> Result<usize, ErrorKind> {
        let _ = line;
        Err(ErrorKind::EndOfInput)
    }
}

impl<A: Arithmetic, P: Program, S: 'static> Interpreter<'_, A, P, S> {
    /// Runs the script to its end. After each `fuel` units it lets the executor's other tasks run, even if
    /// all that the script waits for is ready at once.
    pub async fn run_async(
        &mut self,
        output: &mut impl Write,
        host: &mut impl Host<S>,
        fuel: usize,
    ) -> Result<(), Error> {
        let mut left = fuel.max(1);
        loop {
            let status = self.run(output, left)?;
            left = self.fuel_left();
            match status {
                Status::Finished => return Ok(()),
                Status::Running | Status::Paused => {}
                Status::Sleeping { millis } => host.sleep(millis).await,
                Status::Waiting => {
                    let result = host.complete(self.state_mut()).await;
                    if !self.resume(result) {
                        self.machine.detail.set("the call gives a string, and `Host::complete` a number");
                        return Err(self.abort(ErrorKind::WrongDataType));
                    }
                }
                Status::NeedsInput => {
                    let mut line = [0; 80];
                    let len = host.read_line(&mut line).await;
                    let mut bytes = line.into_iter().take(len.unwrap_or(0));
                    self.answer(|| len.map(|_| bytes.next()));
                }
            }
            if left == 0 {
                yield_now().await;
                left = fuel.max(1);
            }
        }
    }
}

pub(crate) async fn yield_now() {
    let mut has_yielded = false;
    poll_fn(|context| {
        if core::mem::replace(&mut has_yielded, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}
