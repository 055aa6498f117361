//! Tests the decoder, the VM, the compiler, the listing and the specification against the declarations.

use std::{
    collections::BTreeSet,
    format, fs,
    path::Path,
    string::{String, ToString},
    vec,
    vec::Vec,
};

use super::{NumberKind, listing::Listed};
use crate::{
    bytecode::{
        Builtin, Declaration, Instruction, Op, WIDTH,
        framed::{FramedBuiltin, FramedOp},
    },
    compiler::{self, Dialect},
    error::{Error, ErrorKind},
    interpreter::Builder,
    limits::Limits,
    program::{Linked, Seal},
};

/// They exist only before linking.
const UNLINKED: [Op; 4] = [Op::JUMP_LINE, Op::GOSUB_LINE, Op::GOSUB_PROGRAM, Op::TABLE_ADDRESS];

/// So that `CALL` finds a word 0.
#[allow(unsafe_code, reason = "linkme names link sections")]
mod word {
    #[ubasic_macros::basic_call(crate = crate)]
    fn nothing() {}
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn builtin(code: u8) -> Instruction {
    Instruction::from_bytes(&[Op::BUILTIN.0, 0, 0, 0, code])
}

fn has(declaration: &Declaration, operand: &str) -> bool {
    declaration.operands.contains(&operand)
}

#[test]
fn no_number_is_declared_twice() {
    let numbers = |declaration: &Declaration| declaration.code..=declaration.code + u8::from(has(declaration, "Y"));
    for declarations in [Op::DECLARATIONS, Builtin::DECLARATIONS, FramedOp::DECLARATIONS, FramedBuiltin::DECLARATIONS] {
        assert!(declarations.iter().flat_map(numbers).is_sorted_by(|low, high| low < high));
    }
}

#[test]
fn the_decoder_knows_which_opcodes_take_a_constant_or_have_bytes_after_them() {
    for declaration in Op::DECLARATIONS {
        let (op, name) = (Op(declaration.code), declaration.name);
        let instruction = Instruction::with_k(op, 0x1_0003);
        assert_eq!(instruction.op().operation(), op, "{name}");
        assert_eq!(Op(op.0 + 1).operation() == op, has(declaration, "Y"), "{name}");
        let payload = 3 * usize::from(has(declaration, "text")) + 0x1_0003 * usize::from(has(declaration, "table"));
        assert_eq!(instruction.following(10), 10 + WIDTH + payload, "{name}");
    }
}

struct Code<'a>(&'a [u8]);

impl<'a> Linked for Code<'a> {
    type Code = &'a [u8];
    const START: usize = 0;

    fn code(&mut self) -> &mut &'a [u8] {
        &mut self.0
    }

    fn import(&self, word: u16) -> Option<u16> {
        Some(word)
    }

    fn seal(&mut self) -> Option<Seal> {
        None
    }

    fn take_reads(&mut self) -> usize {
        0
    }

    fn locate(&mut self, _: usize, _: &mut Error) {}
}

/// With fewer temporaries, the plain loop runs in place of the threaded one.
fn is_served(instruction: Instruction) -> bool {
    let mut code = [[Op::END_OF_PROGRAM.0, 0, 0, 0, 0]; 3];
    instruction.write(&mut code[0]);
    let [threaded, plain] = [Limits::PC, Limits::PC.temporaries(9)].map(|limits| {
        let (builder, mut memory) = (Builder::<f32>::new().limits(limits), vec![0; 1 << 14]);
        let mut script = builder.start(&mut memory, |_, _, _, _| Some(Code(code.as_flattened()))).unwrap();
        script.run(&mut Vec::new(), 1).err().is_none_or(|error| error.kind() != ErrorKind::ImageDamaged)
    });
    assert_eq!(threaded, plain, "{instruction:?}");
    plain
}

#[test]
fn the_vm_serves_what_is_declared_and_nothing_else() {
    for op in (0..64).map(Op) {
        let is_passive = UNLINKED.contains(&op) || matches!(op, Op::OPERAND | Op::TABLE);
        // Two comparisons, which hold for no outcome and for all, need no names.
        let is_declared = op.operation().declaration().is_some() || op.is_comparison();
        assert_eq!(is_served(Instruction::with_k(op, 0)), is_declared && !is_passive, "{op:?}");
    }
    for code in 0..=u8::MAX {
        assert_eq!(is_served(builtin(code)), Builtin(code).declaration().is_some(), "builtin {code}");
    }
}

/// Whether `instruction` has only zeros where `declaration` names no operand.
fn keeps_to(instruction: Instruction, declaration: &Declaration) -> bool {
    let fields: [(u8, &[&str]); 4] = [
        (instruction.a, &["A", "K", "table"]),
        (instruction.b, &["B", "b", "K", "table"]),
        (instruction.c(), &["C", "Y", "cd", "K", "text", "table"]),
        (
            if instruction.op() == Op::BUILTIN { 0 } else { instruction.offset() as u8 },
            &["Y", "cd", "K", "text", "table"],
        ),
    ];
    fields.iter().all(|(byte, operands)| *byte == 0 || operands.iter().any(|operand| has(declaration, operand)))
}

#[test]
fn the_compiler_emits_only_declared_operands() {
    let (mut unread, mut seen) = (vec![repository().join("tests/conformance")], BTreeSet::new());
    while let Some(path) = unread.pop() {
        unread.extend(path.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path()));
        let Ok(script) = fs::read(&path) else { continue };
        for &dialect in Dialect::ALL {
            let (settings, mut code) = (Builder::<f32>::new().dialect(dialect).settings().unwrap(), [0; 4096]);
            let outcome =
                compiler::compile::<f32, _>(&mut &script, &settings, &mut code, &mut ErrorKind::Syntax.into());
            let (code, mut address) = (&code[..outcome.map_or(0, |outcome| outcome.len)], 0);
            while let Some(instruction) = Instruction::at(code, address) {
                let declaration = instruction.declaration().unwrap();
                assert!(keeps_to(instruction, declaration), "{} in {}", declaration.name, path.display());
                seen.insert(declaration.name);
                address = instruction.following(address);
            }
        }
    }
    assert!(seen.len() > 80, "{seen:?}");
}

#[test]
fn a_listing_has_a_value_for_each_operand() {
    let opcodes = Op::DECLARATIONS.iter().map(|declaration| Instruction::with_k(Op(declaration.code), 0));
    for instruction in opcodes.chain(Builtin::DECLARATIONS.iter().map(|declaration| builtin(declaration.code))) {
        let imports = ["nothing:F-".to_string()];
        let listed =
            Listed { instruction, payload: b"", number: NumberKind::I32, has_frames: false, imports: &imports }
                .to_string();
        assert!(!listed.contains(['?', '{', '}']), "{listed}");
    }
}

#[test]
fn the_specification_has_the_declared_tables() {
    let linked = Op::DECLARATIONS.iter().filter(|declaration| !UNLINKED.contains(&Op(declaration.code)));
    for (name, kind, declarations) in [
        ("docs/image-format.md", "opcode", Vec::from_iter(linked)),
        ("docs/image-format.md", "builtin", Vec::from_iter(Builtin::DECLARATIONS)),
        ("docs/image-format-2.md", "opcode", Vec::from_iter(FramedOp::DECLARATIONS)),
        ("docs/image-format-2.md", "builtin", Vec::from_iter(FramedBuiltin::DECLARATIONS)),
    ] {
        let page = fs::read_to_string(repository().join(name)).unwrap();
        let row = |Declaration { code, name, operands, doc, .. }: &Declaration| {
            format!("| {code} | `{name}` | {} |{doc} |\n", operands.join(" ")).replace("|  |", "| |")
        };
        let rows: String = declarations.into_iter().map(row).collect();
        let table = format!("| {kind} | name | operands | what it does |\n| --- | --- | --- | --- |\n{rows}\n");
        assert!(page.contains(&table), "{name} must have this table:\n{table}");
    }
}
