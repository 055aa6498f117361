//! The words. A registered function cannot be generic, so a macro registers them for the host's state type.

pub use ubasic;

#[path = "actions.rs"]
pub mod actions;

/// Registers the controller's words for interpreters whose state is of the given [`HasPlc`](crate::HasPlc)
/// type. A `group = "name"` may follow the type.
#[macro_export]
macro_rules! words {
    ($state:ty $(, group = $group:literal)? $(,)?) => {
        const _: () = {
            use ::core::task::Poll;
            use $crate::__private::actions::{self, Field, Outcome, Switch};
            use $crate::__private::ubasic::{self as __basic, Handler, Receiver, Sleep, Text, Value, basic_statement, basic_var};
            use $crate::{Controller as _, HasPlc as _};

            /// Switches a relay on.
            #[basic_statement(syntax = "set rel {relay}", crate = __basic $(, group = $group)?)]
            fn set(state: &mut $state, relay: f32) -> Outcome {
                actions::switch(state, relay, Switch::To(true))
            }
            /// Switches a relay off.
            #[basic_statement(syntax = "rset rel {relay}", crate = __basic $(, group = $group)?)]
            fn rset(state: &mut $state, relay: f32) -> Outcome {
                actions::switch(state, relay, Switch::To(false))
            }
            /// Switches a relay over.
            #[basic_statement(syntax = "tgl rel {relay}", crate = __basic $(, group = $group)?)]
            fn tgl(state: &mut $state, relay: f32) -> Outcome {
                actions::switch(state, relay, Switch::Toggle)
            }
            /// Switches a relay over for `pulse` tenths of a second. The program goes on.
            #[basic_statement(syntax = "imp rel {relay}", crate = __basic $(, group = $group)?)]
            fn imp(state: &mut $state, relay: f32) -> Outcome {
                actions::switch(state, relay, Switch::Pulse)
            }
            /// Makes a relay blink once a second.
            #[basic_statement(syntax = "blk rel {relay}", crate = __basic $(, group = $group)?)]
            fn blk(state: &mut $state, relay: f32) -> Outcome {
                actions::switch(state, relay, Switch::Blink)
            }
            /// Plays a tone, by default 500 Hz for a tenth of a second.
            #[basic_statement(syntax = "sound [{hertz}] [, {hundredths}]", crate = __basic $(, group = $group)?)]
            fn sound(state: &mut $state, hertz: Option<f32>, hundredths: Option<f32>) -> Outcome<Sleep> {
                actions::sound(state, hertz, hundredths)
            }
            /// Waits for tenths of a second.
            #[basic_statement(crate = __basic $(, group = $group)?)]
            fn wait(tenths: f32) -> Outcome<Sleep> {
                actions::wait(tenths)
            }
            /// Sends `print` and `cls` to the display with 1, and to the terminal with 0.
            #[basic_statement(crate = __basic $(, group = $group)?)]
            fn lcd(state: &mut $state, on: f32) -> Outcome {
                actions::lcd(state, on)
            }
            /// Moves the display's cursor, and sends `print` there. Both count from 1.
            #[basic_statement(crate = __basic $(, group = $group)?)]
            fn locate(state: &mut $state, row: f32, column: f32) -> Outcome {
                actions::locate(state, row, column)
            }
            /// Reads from the keypad up to Return. Mode 1 also ends after a pause, 2 beeps, and 3 does both.
            #[basic_statement(syntax = "inkey {variable} [, {mode}] [, {most}]", crate = __basic $(, group = $group)?)]
            fn inkey(state: &mut $state, variable: Receiver, mode: Option<f32>, most: Option<f32>) -> Outcome<Poll<Value<f32, Text<20>>>> {
                actions::inkey(state, variable, mode, most)
            }
            /// Waits for a byte from the terminal.
            #[basic_statement(syntax = "get {variable}", crate = __basic $(, group = $group)?)]
            fn get(state: &mut $state, variable: Receiver) -> Outcome<Poll<Value<u8, [u8; 1]>>> {
                actions::get(state, variable)
            }
            /// Sets `time` to 0, and calls a subroutine whenever it reaches this many seconds.
            #[basic_statement(syntax = "on time {seconds} gosub {line}", crate = __basic $(, group = $group)?)]
            fn on_time(state: &mut $state, seconds: f32, line: Handler) -> Outcome {
                actions::on_time(state, seconds, line)
            }
            /// Calls a subroutine whenever an input changes to a level, by default 1.
            #[basic_statement(syntax = "on dig {input} [, {level}] gosub {line}", crate = __basic $(, group = $group)?)]
            fn on_digital(state: &mut $state, input: f32, level: Option<f32>, line: Handler) -> Outcome {
                actions::on_digital(state, input, level, line)
            }
            /// Calls a subroutine whenever esc is pressed on the keypad.
            #[basic_statement(syntax = "on key gosub {line}", crate = __basic $(, group = $group)?)]
            fn on_key(state: &mut $state, line: Handler) -> Outcome {
                actions::on_key(state, line)
            }
            /// Calls a subroutine whenever a byte from the terminal waits.
            #[basic_statement(syntax = "on buf gosub {line}", crate = __basic $(, group = $group)?)]
            fn on_terminal(state: &mut $state, line: Handler) {
                actions::on_terminal(state, line)
            }
            /// Locks the break key, or unlocks it again.
            #[basic_statement(crate = __basic $(, group = $group)?)]
            fn debug(state: &mut $state) {
                actions::debug(state)
            }
            /// Writes a number or a string to the data area.
            #[basic_statement(syntax = "write {value}", crate = __basic $(, group = $group)?)]
            fn write(state: &mut $state, value: Value<f32, &[u8]>) -> Outcome {
                actions::write(state, value)
            }
            /// Writes a character, which can be read as its number or as a string.
            #[basic_statement(syntax = "write chr {byte}", crate = __basic $(, group = $group)?)]
            fn write_character(state: &mut $state, byte: f32) -> Outcome {
                actions::write_character(state, byte)
            }
            /// Reads a number or a string from the data area.
            #[basic_statement(syntax = "read {variable}", crate = __basic $(, group = $group)?)]
            fn read(state: &mut $state, variable: Receiver) -> Outcome<Value<f32, Text<80>>> {
                actions::read(state, variable.takes_text())
            }
            /// Sets the data area's pointer for reading with 0, for writing with 1, or both.
            #[basic_statement(syntax = "restore [{which}] [, {pointer}]", crate = __basic $(, group = $group)?)]
            fn restore(state: &mut $state, which: Option<f32>, pointer: Option<f32>) -> Outcome {
                actions::restore(state, which, pointer)
            }
            /// Uses the data area of the program with this name or number.
            #[basic_statement(syntax = "open {program}", crate = __basic $(, group = $group)?)]
            fn open(state: &mut $state, program: Value<f32, &[u8]>) -> Outcome {
                actions::open(state, program)
            }
            /// Uses the program's own data area again.
            #[basic_statement(crate = __basic $(, group = $group)?)]
            fn close(state: &mut $state) {
                actions::close(state)
            }
            /// Goes on with the stored program of this name or number, and keeps the variables.
            #[basic_statement(syntax = "load {program}", crate = __basic $(, group = $group)?)]
            fn load(state: &mut $state, program: Value<f32, &[u8]>) -> Outcome<Poll<()>> {
                actions::load(state, program)
            }
            /// The next byte from the terminal, or 0.
            #[basic_var(name = "get", crate = __basic $(, group = $group)?)]
            fn last_byte(state: &mut $state) -> Outcome<u8> {
                actions::last_byte(state)
            }
            /// How many bytes from the terminal wait.
            #[basic_var(crate = __basic $(, group = $group)?)]
            fn buf(state: &mut $state) -> u8 {
                state.plc().controller.terminal_waiting()
            }
            /// The last key of the keypad, once; or 0.
            #[basic_var(crate = __basic $(, group = $group)?)]
            fn key(state: &mut $state) -> Outcome<u8> {
                actions::key(state)
            }
            /// The pulses at the counter input.
            #[basic_var(set = set_count, crate = __basic $(, group = $group)?)]
            fn count(state: &mut $state) -> Outcome<f32> {
                actions::count(state)
            }
            fn set_count(state: &mut $state, value: f32) -> Outcome {
                actions::set_count(state, value)
            }
            /// Read: the last counted pulse's length in 1/225 s. Written: the tenths of a second that `imp` takes.
            #[basic_var(set = set_pulse, crate = __basic $(, group = $group)?)]
            fn pulse(state: &mut $state) -> Outcome<f32> {
                state.plc().controller.pulse_length().map(|length| length as f32)
            }
            fn set_pulse(state: &mut $state, value: f32) -> Outcome {
                actions::set_pulse(state, value)
            }
            /// The frequency input, in hertz.
            #[basic_var(crate = __basic $(, group = $group)?)]
            fn freq(state: &mut $state) -> Outcome<u16> {
                state.plc().controller.frequency()
            }
            /// The temperature in degrees Celsius.
            #[basic_var(crate = __basic $(, group = $group)?)]
            fn temp(state: &mut $state) -> Outcome<f32> {
                state.plc().controller.half_degrees().map(|halves| f32::from(halves) / 2.0)
            }
            /// Seconds since the start.
            #[basic_var(set = set_time, crate = __basic $(, group = $group)?)]
            fn time(state: &mut $state) -> f32 {
                actions::time(state)
            }
            fn set_time(state: &mut $state, value: f32) -> Outcome {
                actions::set_time(state, value)
            }
            /// The time of day, as `HH:MM:SS`.
            #[basic_var(crate = __basic $(, group = $group)?)]
            fn clock(state: &mut $state) -> Outcome<Text<14>> {
                actions::clock_text(state, b"h:m:s")
            }
            /// The date, as `Mo, 01.12.2011`.
            #[basic_var(crate = __basic $(, group = $group)?)]
            fn date(state: &mut $state) -> Outcome<Text<14>> {
                actions::clock_text(state, b"w, d.n.20y")
            }
            /// The weekday, from `Mo` to `So`.
            #[basic_var(name = "dow$", crate = __basic $(, group = $group)?)]
            fn weekday_name(state: &mut $state) -> Outcome<Text<14>> {
                actions::clock_text(state, b"w")
            }
            /// How many telegrams the radio clock has received, up to 2. Setting it starts again.
            #[basic_var(set = set_sync, crate = __basic $(, group = $group)?)]
            fn sync(state: &mut $state) -> Outcome<u8> {
                actions::sync(state)
            }
            fn set_sync(state: &mut $state, _value: f32) -> Outcome {
                actions::restart_sync(state)
            }
            /// The data area's pointer that was last used.
            #[basic_var(crate = __basic $(, group = $group)?)]
            fn dptr(state: &mut $state) -> usize {
                actions::data_pointer(state)
            }
            /// The number of the program whose data area is open.
            #[basic_var(crate = __basic $(, group = $group)?)]
            fn dnr(state: &mut $state) -> u8 {
                actions::data_area(state)
            }
            /// The program's number in the store, or 0.
            #[basic_var(crate = __basic $(, group = $group)?)]
            fn pgm(state: &mut $state) -> u8 {
                actions::program(state)
            }
            /// The bytes that are left for the program.
            #[basic_var(crate = __basic $(, group = $group)?)]
            fn free(state: &mut $state) -> usize {
                actions::free(state)
            }

            $crate::__properties! { $state, ($(, group = $group)?),
                rel1 "Whether relay 1 is on." bool, relay set_relay 1;
                rel2 "Whether relay 2 is on." bool, relay set_relay 2;
                rel3 "Whether relay 3 is on." bool, relay set_relay 3;
                rel4 "Whether relay 4 is on." bool, relay set_relay 4;
                pwm1 "The duty of PWM output 1, from 0 to 255." u8, duty set_duty 1;
                pwm2 "The duty of PWM output 2, from 0 to 255." u8, duty set_duty 2;
                sec "The clock's seconds." u8, field set_field Field::Second;
                min "The clock's minutes." u8, field set_field Field::Minute;
                hour "The clock's hours." u8, field set_field Field::Hour;
                day "The day of the month." u8, field set_field Field::Day;
                mon "The month." u8, field set_field Field::Month;
                year "The year, from 0 to 99." u8, field set_field Field::Year;
                dow "The weekday, from 1 for Monday." u8, field set_field Field::Weekday;
            }
            $crate::__inputs! { $state, ($(, group = $group)?),
                dig1 "The level of digital input 1." bool, digital 0;
                dig2 "The level of digital input 2." bool, digital 1;
                dig3 "The level of digital input 3." bool, digital 2;
                dig4 "The level of digital input 4." bool, digital 3;
                ad1 "Analogue input 1, from 0 to 1023." u16, analogue 0;
                ad2 "Analogue input 2, from 0 to 1023." u16, analogue 1;
                ad3 "Analogue input 3, from 0 to 1023." u16, analogue 2;
            }
        };
    };
}

/// Variables that differ only in one argument of their getter and setter.
#[doc(hidden)]
#[macro_export]
macro_rules! __properties {
    ($state:ty, $options:tt, $($name:ident $doc:literal $type:ty, $get:ident $set:ident $which:expr;)*) => {
        $($crate::__properties!(@one $state, $options, $name $doc $type, $get $set $which);)*
    };
    (@one $state:ty, ($($options:tt)*), $name:ident $doc:literal $type:ty, $get:ident $set:ident $which:expr) => {
        const _: () = {
            #[doc = $doc]
            #[basic_var(set = setter, crate = __basic $($options)*)]
            fn $name(state: &mut $state) -> $type {
                actions::$get(state, $which)
            }
            fn setter(state: &mut $state, value: f32) -> Outcome {
                actions::$set(state, $which, value)
            }
        };
    };
}

/// Variables that read one of the controller's inputs.
#[doc(hidden)]
#[macro_export]
macro_rules! __inputs {
    ($state:ty, $options:tt, $($name:ident $doc:literal $type:ty, $read:ident $input:literal;)*) => {
        $($crate::__inputs!(@one $state, $options, $name $doc $type, $read $input);)*
    };
    (@one $state:ty, ($($options:tt)*), $name:ident $doc:literal $type:ty, $read:ident $input:literal) => {
        #[doc = $doc]
        #[basic_var(crate = __basic $($options)*)]
        fn $name(state: &mut $state) -> $type {
            state.plc().controller.$read($input)
        }
    };
}
