//! Sets Cranelift up for the processor that this runs on.

use std::sync::OnceLock;

use cranelift_codegen::{
    ir::LibCall,
    isa::OwnedTargetIsa,
    settings::{self, Configurable},
};
use cranelift_jit::{JITBuilder, JITModule};

use crate::Refusal;

/// Cranelift has RISC-V too, but no arithmetic there that tells of an overflow.
const IS_KNOWN: bool = cfg!(all(
    any(target_arch = "x86_64", target_arch = "aarch64"),
    target_endian = "little",
    target_pointer_width = "64"
));

const FLAGS: [(&str, &str); 5] = [
    ("opt_level", "speed"),
    ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
    ("enable_alias_analysis", "false"),
    // A frame of several pages could step over the stack's guard page, by which Windows also grows the stack.
    ("enable_probestack", "true"),
    ("probestack_strategy", "inline"),
];

pub fn processor() -> Result<&'static OwnedTargetIsa, Refusal> {
    static PROCESSOR: OnceLock<Option<OwnedTargetIsa>> = OnceLock::new();
    let find = || {
        IS_KNOWN.then_some(())?;
        let mut flags = settings::builder();
        FLAGS.iter().try_for_each(|(name, value)| flags.set(name, value)).ok()?;
        cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()
    };
    PROCESSOR.get_or_init(find).as_ref().ok_or(Refusal::Processor)
}

/// Without SSE4.1, an x86-64 cannot round. Cranelift then calls functions, and panics if the program exports none.
pub fn module_for(processor: &OwnedTargetIsa) -> JITModule {
    macro_rules! rounding {
        ($($call:ident = $float:ident::$method:ident),*) => {
            [$((LibCall::$call, {
                extern "C" fn round(value: $float) -> $float {
                    value.$method()
                }
                round as *const u8
            })),*]
        };
    }
    let functions = rounding!(
        FloorF32 = f32::floor,
        FloorF64 = f64::floor,
        CeilF32 = f32::ceil,
        CeilF64 = f64::ceil,
        TruncF32 = f32::trunc,
        TruncF64 = f64::trunc,
        NearestF32 = f32::round_ties_even,
        NearestF64 = f64::round_ties_even
    );
    let mut builder = JITBuilder::with_isa(processor.clone(), Box::new(|call| call.to_string()));
    builder.symbols(functions.map(|(call, function)| (call.to_string(), function)));
    JITModule::new(builder)
}

#[cfg(test)]
mod tests {
    use cranelift_codegen::{
        Context,
        cursor::{Cursor, FuncCursor},
        ir::{InstBuilder, StackSlotData, StackSlotKind},
    };
    use cranelift_module::Module;

    use super::*;

    #[test]
    fn a_large_frame_touches_each_of_its_pages() {
        let (mut module, mut context) = (module_for(processor().unwrap()), Context::new());
        let (function, signature) = (&mut context.func, module.make_signature());
        let (id, block) = (module.declare_anonymous_function(&signature).unwrap(), function.dfg.make_block());
        function.signature = signature;
        function.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, 20 << 10, 3));
        function.layout.append_block(block);
        FuncCursor::new(function).at_bottom(block).ins().return_(&[]);
        context.set_disasm(true);
        module.define_function(id, &mut context).unwrap();
        let listing = context.compiled_code().unwrap().vcode.as_ref().unwrap();
        assert!(listing.contains("stack_probe_loop"), "{listing}");
    }
}
