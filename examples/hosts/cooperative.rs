//! Three scripts share one thread. A script that sleeps, waits or just computes holds up no other.

use std::{io, task::Poll};

use ubasic::{Builder, FromStd, Sleep, Status, basic_call, basic_statement};

const CONVERSION_MILLIS: u32 = 25;

const SCRIPTS: [&str; 3] = [
    r#"for i = 1 to 3 : print "blink", i : pause 20 : next"#,
    r#"for i = 1 to 2 : t = convert() : print "sensor", t : next"#,
    r#"for i = 1 to 1500 : s = s + i : next : print "sum", s"#,
];

/// Lets the other scripts run.
#[basic_statement]
fn pause(millis: u32) -> Sleep {
    Sleep(millis)
}

/// Reads a slow sensor.
#[basic_call]
fn convert() -> Poll<u32> {
    Poll::Pending
}

fn main() -> Result<(), ubasic::Error> {
    let mut memories = [[0; 8192]; 3];
    let mut tasks = Vec::new();
    for (text, memory) in SCRIPTS.into_iter().zip(&mut memories) {
        tasks.push((Builder::<i32>::new().compile(text, memory)?, Some(0)));
    }
    // Each pass of this loop stands for a millisecond.
    for now in 0.. {
        for (script, due) in tasks.iter_mut().filter(|(_, due)| *due == Some(now)) {
            script.resume(200 + now);
            *due = match script.run(&mut FromStd(io::stdout()), 100)? {
                Status::Finished => None,
                Status::Sleeping { millis } => Some(now + millis.max(1)),
                Status::Waiting => Some(now + CONVERSION_MILLIS),
                _ => Some(now + 1),
            };
        }
        if tasks.iter().all(|(_, due)| due.is_none()) {
            break;
        }
    }
    Ok(())
}
