//! The words that cannot be names.

/// A word, how it is written, and what it does.
pub(crate) type Description = [&'static str; 3];

macro_rules! keywords {
    ($($variant:ident $name:literal, $signature:literal, $doc:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Keyword {
            $($variant,)*
        }

        impl Keyword {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];
            pub const DESCRIPTIONS: &[Description] = &[$([$name, $signature, $doc],)*];

            pub fn name(self) -> &'static str {
                Self::DESCRIPTIONS[self as usize][0]
            }
        }
    };
}

keywords! {
    And "and", "a and b", "1 if both are true. It looks at `b` only if `a` is true.";
    Case "case", "case value [to last] | is < value [, ...] | else", "Starts a branch of `select case`.";
    Catch "catch", "catch", "Starts what runs after an error in a `try`.";
    Const "const", "const name = value [, ...]", "Gives a name to a value that never changes.";
    Continue "continue", "continue for | while | do", "Goes on with the next pass of a loop.";
    Data "data", "data value [, value]...", "Holds numbers and texts for `read`. A text needs quotes only around a `,`, a `:` or a `'`.";
    Dim "dim", "dim name [= value] | name(last [, last]...) [, ...]", "Declares a variable or an array. At top level, procedures see it.";
    Do "do", "do [while | until condition]", "Opens a loop that `loop` ends.";
    Else "else", "else", "Starts what runs if no condition of the `if` holds.";
    ElseIf "elseif", "elseif condition then", "Gives an `if` a further condition.";
    End "end", "end [if | select | try | sub | function]", "Ends the program, or a block.";
    EndIf "endif", "endif", "The same as `end if`.";
    Error "error", "error text$", "Raises error 52.";
    Exit "exit", "exit for | while | do | sub | function", "Leaves a loop or a procedure.";
    False "false", "false", "The number 0.";
    For "for", "for name = first to last [step size]", "Opens a loop that counts, and that `next` ends.";
    Function "function", "function name[(parameter [, ...])]", "Defines a procedure that gives a value, up to `end function`.";
    Gosub "gosub", "gosub label", "Calls a subroutine within the procedure.";
    Goto "goto", "goto label", "Continues at a label within the procedure.";
    If "if", "if condition then [statements [else statements]]", "Chooses. With nothing after `then`, it opens a block up to `end if`.";
    Include "include", "include \"name\"", "Takes in another file, once.";
    Input "input", "input [\"prompt\";] variable [, variable]...", "Reads a line for each variable. Several numbers may share one, with commas.";
    Let "let", "[let] variable = value", "Assigns a value. `+=`, `-=`, `*=` and `/=` change one.";
    Loop "loop", "loop [while | until condition]", "Repeats from `do`.";
    Mod "mod", "a mod b", "What is left of `a` after `a \\ b`, with the sign of `a`.";
    Next "next", "next [name]", "Steps a `for`, and repeats it unless it has passed its limit.";
    Not "not", "not a", "1 if `a` is 0, and else 0.";
    On "on", "on number goto | gosub label [, label]...", "Takes the label that the number counts to from 1, if there is one.";
    Or "or", "a or b", "1 if either is true. It looks at `b` only if `a` is false.";
    Print "print", "print [item [,|; item]...] [,|;]", "Writes numbers and strings. A comma writes a space, and `tab(count)` several.";
    Read "read", "read variable [, variable]...", "Takes the next constants from `data`.";
    Redim "redim", "redim [preserve] name(last [, last]...)", "Resizes an array, and with `preserve` keeps its elements.";
    Rem "rem", "rem text", "A remark, to the end of the line, as after `'`.";
    Restore "restore", "restore [label]", "Makes `read` go on with the first `data`, or the first after a label.";
    Return "return", "return [value]", "Leaves a procedure, or continues after the last `gosub`.";
    Select "select", "select case value", "Runs the first `case` that fits, up to `end select`.";
    Shl "shl", "a shl count", "Shifts bits to the left.";
    Shr "shr", "a shr count", "Shifts bits to the right, and keeps the sign.";
    Step "step", "step size", "Gives the step of a `for`.";
    Stop "stop", "stop", "Ends the program.";
    Sub "sub", "sub name[(parameter [, ...])]", "Defines a procedure, up to `end sub`.";
    Swap "swap", "swap variable, variable", "Exchanges two values.";
    Then "then", "then", "Ends the condition of an `if`.";
    To "to", "to last", "Gives the limit of a `for`, or of a `case`.";
    True "true", "true", "The number 1.";
    Try "try", "try", "Opens a block whose errors go to its `catch`, up to `end try`.";
    Until "until", "until condition", "Gives the condition that ends a `do` loop.";
    Wend "wend", "wend", "Repeats from `while`.";
    While "while", "while condition", "Opens a loop that runs as long as the condition holds, and that `wend` ends.";
    Xor "xor", "a xor b", "The bits that differ.";
}

/// Statements whose word can also be a name.
pub(crate) const SOFT_KEYWORDS: &[Description] = &[
    ["call", "call name[(argument [, ...])]", "Calls a procedure, as its name alone does."],
    ["option", "option modern", "As the first statement, chooses this dialect."],
    ["randomize", "randomize [seed]", "With a seed, gives each run the same random numbers; without one, new ones."],
    ["shared", "shared name [, name]...", "In a procedure, uses the main program's variables of these names."],
];

impl Keyword {
    /// Whether it can stand within an expression.
    pub fn is_in_expressions(self) -> bool {
        use Keyword::*;
        matches!(self, And | False | Mod | Not | Or | Shl | Shr | True | Xor)
    }
}
