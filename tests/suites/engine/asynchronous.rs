use std::{
    error::Error as _,
    pin::pin,
    task::{Context, Poll, Waker},
    time::Duration,
};

use tokio::time::{sleep, timeout};
use ubasic::{Budget, Dialect, Error, Status, basic_call};

use crate::{Engine, TooDear, World, said, script, world};

#[basic_call]
impl World {
    async fn earn(&mut self, amount: i64) -> Result<i64, TooDear> {
        sleep(Duration::from_millis(1)).await;
        self.spend(-amount)
    }
}

#[basic_call(name = "fetch$")]
async fn fetch(address: &str, times: Option<usize>, suffix: Option<&str>) -> String {
    tokio::task::yield_now().await;
    address.repeat(times.unwrap_or(1)) + suffix.unwrap_or_default()
}

#[basic_call]
async fn at_once(fails: bool) {
    assert!(!fails, "it was asked to");
}

#[basic_call]
async fn forever() {
    std::future::pending().await
}

pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    tokio::runtime::Builder::new_multi_thread().worker_threads(2).enable_time().build().unwrap().block_on(future)
}

#[test]
fn scripts_are_spawned_as_tasks() {
    let text = "dim base$ = fetch$(\"a\", 2)\nfunction work$(n)\nfor i = 1 to n: sum = earn(i): next\nreturn base$ + fetch$(str$(sum), 1, \"!\") + str$(len(fetch$(\"xy\", 100000)) + half(8))\nend function";
    let module = Engine::new().async_function("half", |n: f64| async move { n / 2.0 }).compile(text).unwrap();
    block_on(async {
        let spawn = |n| {
            let mut script = module.instantiate();
            tokio::spawn(async move { script.call_async::<String>(&mut world(), "work$", (n,)).await })
        };
        for (task, sum) in [1, 2, 3, 4].map(spawn).into_iter().zip([1, 3, 6, 10]) {
            assert_eq!(task.await.unwrap().unwrap(), format!("aa{sum}!200004"));
        }
    });
}

#[test]
fn the_old_dialects_await_too() -> Result<(), Error> {
    let mut script = Engine::new()
        .dialect(Dialect::Classic)
        .compile("dim b(500): for i = 1 to 3: a = earn(i): next: a$ = \"<\" + fetch$(\"x\", 2)")?
        .instantiate();
    block_on(script.run_async(&mut world()))?;
    assert_eq!((script.get::<i32>("a")?, script.get::<String>("a$")?), (6, "<xx".into()));
    Ok(())
}

#[test]
fn an_error_is_caught_or_keeps_its_source() {
    let (mut script, mut world) = (script("try\nx = earn(-2)\ncatch\nnote err$\nend try\nx = earn(-5)"), world());
    let error = block_on(script.run_async(&mut world)).unwrap_err();
    assert_eq!((error.line(), error.source().unwrap().downcast_ref()), (Some(6), Some(&TooDear(5))));
    assert_eq!(world.log, ["2 coins are missing"]);
}

#[test]
fn a_panic_is_an_error_and_a_plain_call_is_told_what_it_needs() {
    let mut script = script("try\nat_once 1\ncatch\nend try");
    assert_eq!(
        said(block_on(script.run_async(&mut world()))),
        "30: host function failed: an async word has panicked: it was asked to"
    );
    assert_eq!(
        said(crate::script("at_once 0").run(&mut world())),
        "30: host function failed: `at_once` is async, and so needs `Script::call_async`"
    );
}

#[test]
fn an_endless_script_leaves_any_executor_its_turns() {
    for text in ["do: n += 1: loop", "do: n += 1: at_once 0: loop"] {
        let (mut script, mut world) = (script(text), world());
        {
            let mut running = pin!(script.run_async(&mut world));
            assert!(
                (0..3).all(|_| matches!(running.as_mut().poll(&mut Context::from_waker(Waker::noop())), Poll::Pending))
            );
        }
        assert!((1000..=30_000).contains(&script.get::<i32>("n").unwrap()));
    }
}

#[test]
fn a_dropped_call_leaves_the_script_and_its_paused_call_usable() -> Result<(), Error> {
    let text = "dim n\nsub hang\nn += 1: forever\nend sub\nfunction doze$()\ns$ = \"zz\"\nnap 1\nreturn s$ + str$(n)\nend function";
    let (mut script, world) = (script(text), &mut world());
    script.start(world, "doze$", ())?;
    script.resume(world, 100)?;
    assert!(
        block_on(async { timeout(Duration::from_millis(2), script.call_async::<()>(world, "hang", ())).await })
            .is_err()
    );
    assert_eq!((script.resume(world, 100)?, script.result::<String>()?), (Status::Finished, "zz1".into()));
    Ok(())
}

#[test]
fn the_budget_lasts_across_waits() {
    for (budget, number) in [(Budget::new().fuel(40), 44), (Budget::new().time(Duration::from_millis(5)), 63)] {
        let mut script = script("do: x = earn(1): loop");
        script.set_budget(budget);
        assert_eq!(block_on(script.run_async(&mut world())).unwrap_err().number(), number);
    }
}
