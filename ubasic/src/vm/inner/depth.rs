//! How deep the machine stack is. Taking the address of a local would tell too, but would keep the
//! optimiser from turning any later call into a jump.

/// It falls as the stack grows, on each architecture that build.rs chooses the threaded loop for.
#[allow(unsafe_code)]
pub(in crate::vm) fn stack_pointer() -> usize {
    let pointer;
    // Not `pure`: that would let the optimiser reuse a reading from another frame.
    // SAFETY: each of these copies one register to another, and touches nothing else.
    unsafe {
        core::cfg_select! {
            target_arch = "x86_64" => {
                core::arch::asm!("mov {}, rsp", out(reg) pointer, options(nomem, nostack, preserves_flags))
            }
            target_arch = "x86" => {
                core::arch::asm!("mov {}, esp", out(reg) pointer, options(nomem, nostack, preserves_flags))
            }
            target_arch = "riscv64" => {
                core::arch::asm!("mv {}, sp", out(reg) pointer, options(nomem, nostack, preserves_flags))
            }
            any(target_arch = "aarch64", target_arch = "arm") => {
                core::arch::asm!("mov {}, sp", out(reg) pointer, options(nomem, nostack, preserves_flags))
            }
        }
    }
    pointer
}
