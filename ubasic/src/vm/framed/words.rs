//! Calls to registered words from code with frames.
//!
//! A word gets its numbers in the machine's registers, as from flat code. Its strings are copied to the heap's free
//! room, since it may also borrow an array of the heap for writing.

use core::any::Any;

use bytemuck::Pod;

use super::{
    execute::SlotOf,
    heap::Heap,
    text::{LONGEST_STRING, spanned},
};
use crate::{
    bytecode::{
        Instruction,
        framed::{FramedOp, letter},
    },
    error::ErrorKind,
    feature::{Feature, Gated, TEXTS},
    host::{Arguments, ArrayAccess, Call, Outcome, Reply, StateAccess},
    memory::{Arena, LONG_TEXT_HEAD, put_long_text, recast},
    number::{Arithmetic, Scalar, Slot, Slotted},
    program::Instructions,
    vm::{Machine, Stop},
};

/// Whether a word can take or give anything but numbers.
pub(super) const MIXED_CALLS: bool = TEXTS || Feature::SpecialArguments.is_on();

/// Where the elements of an array start and end.
type Bounds = [usize; 2];

/// What a call gets besides numbers.
#[derive(Default)]
struct Lent<'h> {
    strings: &'h [u8],
    /// For the argument at each index, where its elements start and end.
    bounds: &'h [usize],
    elements: &'h mut [u8],
    room: &'h mut [u8],
}

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    pub(super) fn call_in_frame(&mut self, program: &mut impl Instructions) -> Result<(), Stop> {
        core::cfg_select! {
            engine => self.invoke_in_frame(program, self.current_word(program)?),
            _ => {
                let word = program.import(self.current.cd).and_then(crate::registry::function).ok_or(ErrorKind::ImageDamaged)?;
                self.invoke_in_frame(program, word)
            }
        }
    }

    /// Like `invoke`. While the call is suspended, the address stays before its letters.
    pub(in crate::vm) fn invoke_in_frame(
        &mut self,
        program: &mut impl Instructions,
        function: impl FnOnce(&mut Call<'_>) -> Result<(), ErrorKind>,
    ) -> Result<(), Stop> {
        let (Instruction { a: first, b: count, .. }, letters) = (self.current, self.address);
        let is_mixed = MIXED_CALLS && self.current.framed_op() == FramedOp::CALL_MIXED;
        let mut letter = |index: u8| match is_mixed {
            true => program.payload(letters.wrapping_add(index.into())).unwrap_or(letter::NUMBER),
            false => letter::NUMBER,
        };
        let Some(Some(frames)) = self.frames.as_mut() else { return Err(ErrorKind::ImageDamaged.into()) };
        if !is_mixed && size_of::<SlotOf<A>>() == size_of::<A::Number>() {
            return self.invoke_in_place(function);
        }
        let mut strings_len = 0usize;
        for index in 0..count {
            let slot = frames.get(first.wrapping_add(index));
            let number = match letter(index) {
                letter::NUMBER => A::Number::from_slot(slot),
                letter::ARRAY => A::Number::from_short(2 * i16::from(index)),
                _ => {
                    strings_len = strings_len
                        .saturating_add(frames.heap().span(slot.size()).len())
                        .saturating_add(LONG_TEXT_HEAD);
                    A::Number::ZERO
                }
            };
            self.registers.set(index, number);
        }
        let lent_len = strings_len.saturating_add((2 * usize::from(count) + 1) * size_of::<usize>());
        if is_mixed {
            frames.widen_room(lent_len)?;
        }

        let (stack, mut heap, depth) = frames.split();
        let slots = stack.get_mut(depth.base.wrapping_add(first.into())..).unwrap_or_default();
        let lent = match is_mixed {
            true => lend::<A>(&mut heap, slots.iter().zip(0..count), &mut letter, lent_len),
            false => Some(Lent::default()),
        };
        let Lent { strings, bounds, elements, room } = lent.ok_or(ErrorKind::OutOfMemory)?;
        let mut call = Call {
            arguments: Arguments {
                registers: A::Number::cells(self.registers.0),
                count,
                texts: Gated::new((strings, 0)),
                are_texts_long: Gated::new(true),
            },
            reply: Reply {
                text: Gated::of((room, None)),
                #[cfg(feature = "alloc")]
                long_message: Some(&mut self.environment.long_message),
                #[cfg(engine)]
                supervisor: self.environment.supervisor.as_deref_mut(),
                ..Reply::new(&mut self.detail)
            },
            state: StateAccess(Gated::of(self.environment.state as &mut dyn Any)),
            arrays: ArrayAccess(Gated::of((bounds, elements))),
            variables: Gated::new(None),
        };
        // The only limit on a word's string is the room that is left.
        function(&mut call).map_err(|kind| match kind {
            ErrorKind::StringTooLong if letter(count) == letter::STRING => ErrorKind::OutOfMemory,
            _ => kind,
        })?;
        let (outcome, text_len) = (call.reply.outcome.get(), call.reply.text.as_ref().and_then(|&(_, len)| len));
        if outcome == Some(Outcome::Pending) {
            return self.pause(outcome);
        }
        #[cfg(engine)]
        let long_text = self.environment.supervisor.as_mut().and_then(|supervisor| supervisor.long_text.take());
        #[cfg(engine)]
        let text_len = text_len.or(long_text.as_ref().map(|_| 0));
        for (slot, index) in slots.iter_mut().zip(0..count.max(1)) {
            *slot = match (index, letter(if index == 0 { count } else { index })) {
                (0, letter::STRING) if text_len > Some(LONGEST_STRING) => return Err(ErrorKind::StringTooLong.into()),
                (0, letter::STRING) => Slot::of(heap.keep(text_len.ok_or(ErrorKind::WrongDataType)?)),
                _ => self.registers.get(index).to_slot(),
            };
        }
        #[cfg(engine)]
        if let Some(text) = long_text.filter(|_| letter(count) == letter::STRING) {
            let handle = frames.add_text(&text).inspect_err(|_| frames.heap().note_work(text.len()))?;
            frames.set(first, handle);
        }
        self.address = letters.wrapping_add(if is_mixed { usize::from(count) + 1 } else { 0 });
        self.pause(outcome)
    }

    /// The same for a word that takes only numbers, where those are as wide as the slots.
    #[inline]
    fn invoke_in_place(&mut self, function: impl FnOnce(&mut Call<'_>) -> Result<(), ErrorKind>) -> Result<(), Stop> {
        let Some(Some(frames)) = self.frames.as_mut() else { return Err(ErrorKind::ImageDamaged.into()) };
        let first = frames.depth.base.wrapping_add(self.current.a.into());
        let registers = recast::<_, A::Number>(frames.memory.get_mut(first..).unwrap_or_default());
        let reply = Reply {
            #[cfg(feature = "alloc")]
            long_message: Some(&mut self.environment.long_message),
            #[cfg(engine)]
            supervisor: self.environment.supervisor.as_deref_mut(),
            ..Reply::new(&mut self.detail)
        };
        let mut call = Call::of_numbers(registers, self.current.b, reply, self.environment.state);
        function(&mut call)?;
        let outcome = call.reply.outcome.get();
        self.pause(outcome)
    }
}

/// Lays out the strings and the arrays among `arguments` in the last `len` bytes of the heap's room.
fn lend<'h, 's, A: Arithmetic>(
    heap: &'h mut Heap<'_, SlotOf<A>>,
    arguments: impl ExactSizeIterator<Item = (&'s SlotOf<A>, u8)>,
    letter: &mut impl FnMut(u8) -> u8,
    len: usize,
) -> Option<Lent<'h>> {
    heap.note_work(len);
    let (count, mut strings_len) = (arguments.len(), 0);
    for (slot, index) in arguments {
        let (string, array) = (heap.span(slot.size()), heap.array(slot.size()));
        let (Lent { elements, .. }, bounds, strings) = divide(heap, count, len)?;
        let start = array.elements.wrapping_mul(size_of::<SlotOf<A>>() / size_of::<A::Number>());
        *bounds.get_mut(usize::from(index))? = match letter(index) {
            letter::NUMBER => [0; 2],
            letter::ARRAY => [start, start.saturating_add(array.len())].map(|bound| bound.min(elements.len())),
            _ => {
                strings_len += put_long_text(strings.get_mut(strings_len..)?, index, spanned(elements, string))?;
                [0; 2]
            }
        };
    }
    let (lent, bounds, strings) = divide(heap, count, len)?;
    Some(Lent { strings: strings.get(..strings_len)?, bounds: bounds.as_flattened(), ..lent })
}

/// The elements and the room, and from the last `len` bytes the places for `count` bounds and for the strings.
fn divide<'h, W: Slot>(
    heap: &'h mut Heap<'_, W>,
    count: usize,
    len: usize,
) -> Option<(Lent<'h>, &'h mut [Bounds], &'h mut [u8])> {
    let (elements, room) = heap.split();
    let (room, free) = room.split_at_mut_checked(room.len().checked_sub(len)?)?;
    let mut arena = Arena { free };
    let bounds = arena.take(count).ok()?;
    Some((Lent { elements, room, ..Lent::default() }, bounds, arena.free))
}
