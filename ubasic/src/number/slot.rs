//! The unit of memory in code with frames.

use bytemuck::Pod;

/// Holds a number, an address or a length.
pub trait Slot: Pod + Eq + Send + Sync + Into<u64> + TryFrom<u64> {
    const ZERO: Self;

    fn of(size: usize) -> Self;
    fn size(self) -> usize;
}

/// A number type's slot: the wider of itself and an address.
pub trait Slotted {
    type Slot: Slot;

    fn from_slot(slot: Self::Slot) -> Self;
    fn to_slot(self) -> Self::Slot;
}

macro_rules! slots {
    ($($type:ty),*) => {$(
        impl Slot for $type {
            const ZERO: Self = 0;

            #[inline]
            fn of(size: usize) -> Self {
                size as Self
            }

            #[inline]
            fn size(self) -> usize {
                self as usize
            }
        }
    )*};
}

slots!(u16, u32, u64);

macro_rules! slotted {
    ($($type:ty as $bits:ty: $slot:ty),*) => {$(
        #[allow(clippy::unnecessary_cast, reason = "a slot's width depends on the target")]
        impl Slotted for $type {
            type Slot = $slot;

            #[inline]
            fn from_slot(slot: $slot) -> Self {
                Self::from_ne_bytes((slot as $bits).to_ne_bytes())
            }

            #[inline]
            fn to_slot(self) -> $slot {
                <$bits>::from_ne_bytes(self.to_ne_bytes()) as $slot
            }
        }
    )*};
}

slotted!(i64 as u64: u64, f64 as u64: u64);
core::cfg_select! {
    target_pointer_width = "16" => { slotted!(i16 as u16: u16, i32 as u32: u32, f32 as u32: u32); }
    target_pointer_width = "32" => { slotted!(i16 as u16: u32, i32 as u32: u32, f32 as u32: u32); }
    _ => { slotted!(i16 as u16: u64, i32 as u32: u64, f32 as u32: u64); }
}
