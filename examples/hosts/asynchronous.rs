//! A script as a future. Any executor will do; this one is a loop.

use std::{
    future::poll_fn,
    io,
    pin::pin,
    task::{Context, Poll, Waker},
    time::{Duration, Instant},
};

use ubasic::{Builder, ErrorKind, FromStd, Host, basic_call};

/// The request that the script is waiting for.
struct Request(i16);

/// Asks a slow device for the square of a number.
#[basic_call]
fn square(request: &mut Request, number: i16) -> Poll<i32> {
    request.0 = number;
    Poll::Pending
}

struct Device;

impl Host<Request> for Device {
    async fn sleep(&mut self, millis: u32) {
        let end = Instant::now() + Duration::from_millis(millis.into());
        poll_fn(|_| if Instant::now() < end { Poll::Pending } else { Poll::Ready(()) }).await;
    }

    async fn complete(&mut self, request: &mut Request) -> Result<i32, ErrorKind> {
        self.sleep(5).await;
        Ok(i32::from(request.0).pow(2))
    }
}

async fn run() -> Result<(), ubasic::Error> {
    let (mut request, mut memory) = (Request(0), [0; 8192]);
    let mut script = Builder::<i32>::with_state(&mut request).compile("print square(3) + square(4)", &mut memory)?;
    script.run_async(&mut FromStd(io::stdout()), &mut Device, 1000).await
}

fn main() -> Result<(), ubasic::Error> {
    let mut future = pin!(run());
    loop {
        if let Poll::Ready(result) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return result;
        }
    }
}
