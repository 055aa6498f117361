//! One word of each kind.

use core::sync::atomic::AtomicI16;

use ubasic::{basic_call, basic_statement, basic_var};

#[basic_call]
fn clamp(x: i16, low: i16, high: i16) -> i16 {
    x.max(low).min(high)
}

#[basic_var(name = "speed")]
static MOTOR_SPEED: AtomicI16 = AtomicI16::new(0);

#[basic_statement]
fn beep(hertz: u16, millis: Option<u16>) {
    println!("{hertz} Hz for {} ms", millis.unwrap_or(100));
}

fn main() -> Result<(), ubasic::Error> {
    ubasic::run(
        r#"
        10 vpoke("speed") = call("clamp", 900, 0, 450)
        20 speed = clamp(speed + 50, 0, 480)
        30 beep speed
    "#,
    )
}
