//! Puts the assembly together, and gives it its constants.
//!
//! Each handler does what `Core::execute` does. An instruction without one is left to `serve`.
//!
//! | register | holds |
//! | --- | --- |
//! | r1 | 0, except right after a `mul`, as in compiled code |
//! | r3:r2 | the script's registers |
//! | r5:r4 | address 0 of the code |
//! | r7:r6 | the first place in the code at which no whole instruction starts |
//! | r9:r8, r11:r10 | the bounds of the arrays, and their elements |
//! | r13:r12 | the frame of the innermost loop |
//! | r15:r14 | the machine |
//! | r16 | the slice of fuel |
//! | r17 | what r12 is while no loop is open |
//! | r18 to r21 | the bytes `a b c d`, if the code is in flash; each is free once it has been read |
//! | r23:r22 | the operand `Y` |
//! | r25:r24 | the operand `B`, then the result, and at the end the `Stop` |
//! | Y | the instruction |
//! | r0, X, Z, T | nothing between two instructions |
//!
//! Only `push`, `pop`, `rcall` and `ret` move the stack pointer, so an interrupt may come at any time.
#![allow(unsafe_code)]

use core::{
    arch::asm,
    mem::{offset_of, transmute},
    ptr,
};

use crate::{
    bytecode::{ANY_VARIABLE, Builtin, DO_LOOP, ELEMENT_LOOP, Instruction, Op, VARIABLES, WIDTH},
    compiler::labels::ENTRY,
    error::ErrorKind,
    feature::Feature,
    limits::CHIP_REGISTERS,
    memory::Stack,
    vm::{Arrays, Loop, Machine, Stop, Subroutine, state::Started},
};

/// It is `repr(C)`, and the host's state comes after all the fields that the loop uses.
type AnyMachine = Machine<'static, i16, usize, ()>;
type LoopFrame = Loop<i16, usize>;
type Call = Subroutine<usize>;

const LOOPS: usize = offset_of!(AnyMachine, control.loops);
const CALLS: usize = offset_of!(AnyMachine, control.calls);
const ARRAYS: usize = offset_of!(AnyMachine, arrays);
/// Where a slice has its length.
const LEN: usize = size_of::<usize>();

const fn byte_of(stop: Stop) -> u8 {
    // SAFETY: the sizes agree, or this would not compile, and one byte has no padding.
    unsafe { transmute(stop) }
}

// What the loop takes for granted beyond its constants.
const _: () = {
    // SAFETY: a pointer that points to nothing is a plain number.
    let slice: [usize; 2] = unsafe { transmute(ptr::slice_from_raw_parts(ptr::null::<u8>(), 1)) };
    assert!(matches!(slice, [0, 1]));
    assert!(offset_of!(Call, caller) == 0 && offset_of!(Call, loops) == 2 && size_of::<Call>() <= 5);
    assert!(Op::WITH_CONSTANT == 1 && (Op::REMAINDER.0 & !Op::DIVIDE.0).is_power_of_two() && ENTRY == 8);
};

// A `global_asm!` is assembled without the chip's instructions under link-time optimisation. A generic function could
// be there twice, and its labels with it.
macro_rules! inner_loop {
    ($name:ident, $in_flash:literal) => {
        /// # Safety
        ///
        /// `machine` must be one of `i16` and linked code, which nothing else uses meanwhile. The code's bytes must be
        /// readable from `next` and from `address_zero` up to four after `code_end`, and five more must not wrap round.
        #[inline(never)]
        #[allow(named_asm_labels, reason = "each of the two functions is there once, and has labels of its own")]
        pub(super) unsafe fn $name(machine: *mut (), next: *const u8, address_zero: *const u8, code_end: *const u8) -> Stop {
            let stop: u8;
            // SAFETY: the loop checks each address, register, index and stack before it goes there. It trusts only what
            // no script can write: that the arrays' bounds are within their elements, and that a stack's top, now or at
            // a call, is a whole number of items from its end. It gives one of the stops that it was given.
            unsafe {
                asm!(
                    include_str!("macros.s"),
                    include_str!("dispatch.s"),
                    include_str!("jumps.s"),
                    include_str!("loops.s"),
                    include_str!("arrays.s"),
                    include_str!("arithmetic.s"),
                    include_str!("table.s"),
                    m = const $in_flash,
                    MOVE = const Op::MOVE.0,
                    ADD = const Op::ADD.0,
                    SUBTRACT = const Op::SUBTRACT.0,
                    MULTIPLY = const Op::MULTIPLY.0,
                    DIVIDE = const Op::DIVIDE.0,
                    REMAINDER = const Op::REMAINDER.0,
                    AND = const Op::AND.0,
                    OR = const Op::OR.0,
                    XOR = const Op::XOR.0,
                    SHIFT_LEFT = const Op::SHIFT_LEFT.0,
                    SHIFT_RIGHT = const Op::SHIFT_RIGHT.0,
                    LOAD = const Op::LOAD.0,
                    STORE = const Op::STORE.0,
                    FOR = const Op::FOR.0,
                    NEXT = const Op::NEXT.0,
                    JUMP = const Op::JUMP.0,
                    GOSUB = const Op::GOSUB.0,
                    RETURN = const Op::RETURN.0,
                    BUILTIN = const Op::BUILTIN.0,
                    JUMP_COMPUTED = const Builtin::JUMP_COMPUTED.0,
                    GOSUB_COMPUTED = const Builtin::GOSUB_COMPUTED.0,
                    never = const Op::IF_LESS.0 & !Op::IF_BELOW,
                    if_below = const Op::IF_BELOW,
                    if_same = const Op::IF_SAME,
                    if_above = const Op::IF_ABOVE,
                    with_constant = const Op::WITH_CONSTANT,
                    remainder_bit = const (Op::REMAINDER.0 & !Op::DIVIDE.0).trailing_zeros(),
                    op_bits = const Instruction::OP_BITS,
                    width = const WIDTH,
                    entry = const ENTRY,
                    registers = const CHIP_REGISTERS,
                    arrays = const VARIABLES,
                    any_variable = const ANY_VARIABLE,
                    element_loop = const ELEMENT_LOOP,
                    do_loop = const DO_LOOP,
                    has_arrays = const Feature::Arrays.is_on() as u8,
                    has_xor = const Feature::Xor.is_on() as u8,
                    has_shifts = const Feature::Shifts.is_on() as u8,
                    has_events = const Feature::Events.is_on() as u8,
                    has_element_loops = const Feature::ElementLoops.is_on() as u8,
                    has_other_loops = const (Feature::ElementLoops.is_on() || Feature::DoLoop.is_on()) as u8,
                    address = const offset_of!(AnyMachine, address),
                    fuel = const offset_of!(AnyMachine, fuel),
                    slice = const offset_of!(AnyMachine, slice),
                    registers_at = const offset_of!(AnyMachine, registers.0),
                    bounds = const ARRAYS + offset_of!(Arrays<i16>, bounds),
                    elements = const ARRAYS + offset_of!(Arrays<i16>, elements),
                    loops_top = const LOOPS + offset_of!(Stack<LoopFrame>, top),
                    loops_start = const LOOPS + Stack::<LoopFrame>::BYTES_AT,
                    loops_len = const LOOPS + Stack::<LoopFrame>::BYTES_AT + LEN,
                    calls_top = const CALLS + offset_of!(Stack<Call>, top),
                    calls_start = const CALLS + Stack::<Call>::BYTES_AT,
                    calls_len = const CALLS + Stack::<Call>::BYTES_AT + LEN,
                    loop_variable = const offset_of!(LoopFrame, variable),
                    loop_limit = const offset_of!(LoopFrame, limit),
                    loop_step = const offset_of!(LoopFrame, step),
                    loop_body = const offset_of!(LoopFrame, body),
                    loop_size = const size_of::<LoopFrame>(),
                    call_loops = const offset_of!(Call, loops),
                    call_size = const size_of::<Call>(),
                    by_script = const Started::ByScript as u8,
                    out_of_fuel = const byte_of(Stop::OutOfFuel),
                    unserved = const byte_of(Stop::Unserved),
                    unloaded = const byte_of(Stop::Unloaded),
                    division_by_zero = const byte_of(Stop::Failed(ErrorKind::DivisionByZero)),
                    index_out_of_range = const byte_of(Stop::Failed(ErrorKind::IndexOutOfRange)),
                    gosub_too_deep = const byte_of(Stop::Failed(ErrorKind::GosubTooDeep)),
                    return_without_gosub = const byte_of(Stop::Failed(ErrorKind::ReturnWithoutGosub)),
                    loops_too_deep = const byte_of(Stop::Failed(ErrorKind::LoopsTooDeep)),
                    next_without_for = const byte_of(Stop::Failed(ErrorKind::NextWithoutFor)),
                    in("r25r24") machine,
                    in("r23r22") next,
                    in("r21r20") address_zero,
                    in("r19r18") code_end,
                    lateout("r24") stop,
                    out("r3r2") _, out("r5r4") _, out("r7r6") _, out("r9r8") _,
                    out("r11r10") _, out("r13r12") _, out("r15r14") _, out("r17r16") _,
                    clobber_abi("C"),
                );
                transmute::<u8, Stop>(stop)
            }
        }
    };
}

inner_loop!(run_in_ram, 0);
inner_loop!(run_in_flash, 1);
