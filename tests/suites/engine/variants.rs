//! Constants of enums whose names are keywords too.

use ubasic::{Dialect, FromBasic, IntoBasic, basic_call, basic_statement};

use crate::{Engine, capture, world};

#[derive(Clone, Copy, FromBasic, IntoBasic)]
#[basic(group = "orders")]
enum Order {
    On = 1,
    Stop,
    Error,
    Data,
    Read,
    Loop,
    Sub,
    Function,
    Exit,
    Xor,
    Abs,
    Until,
    Case,
    Dim,
}

#[basic_call(group = "orders")]
fn obey(world: &mut crate::World, order: Order) {
    world.log.push((order as i32).to_string());
}

#[basic_statement(syntax = "switch to {order}", group = "orders")]
fn switch(world: &mut crate::World, order: Order) {
    obey(world, order);
}

fn printed(dialect: Dialect, text: &str) -> String {
    let (engine, mut world) = (Engine::new().dialect(dialect).groups(&["orders"]), world());
    let mut script = engine.compile(text).unwrap_or_else(|error| panic!("{}", error.render())).instantiate();
    let printed = capture(&mut script);
    script.run(&mut world).unwrap();
    printed() + &world.log.join(",")
}

#[test]
fn a_modern_script_has_the_keyword_and_the_constant() {
    let text = "dim order = dim
        function twice(x)
          if x = function then exit function
          return 2 * x
        end function
        sub show(x, y)
          print x; y; \" \";
        end sub
        data 4, 9
        read a, b
        do: n += on: loop until n = loop
        show twice(function), twice(sub)
        show a + data, n
        show(
          read,
          exit)
        show abs(-abs), on xor xor
        select case stop
          case on, error: print \"no\"
          case stop: obey stop
        end select
        try
          error str$(error)
        catch
          switch to case
        end try
        on on gosub last
        last: if order = dim then stop
        print \"not stopped\"";
    assert_eq!(printed(Dialect::Modern, text), "014 86 59 1111 2,13");
}

#[test]
fn so_has_a_classic_one() {
    let text = "10 dim a(dim): data 7\n20 read b: print b + read; abs(-abs)\n30 if b > data then read c: data 3
        40 obey(exit): obey loop: switch to error\n50 print c; data\n60 if (error = c) then end\n70 print 0";
    assert_eq!(printed(Dialect::Classic, text), "1211\n34\n9,6,3");
}
