//! Texts that take much memory to compile, each in another way.

use ubasic::Dialect;

/// A head, a piece that is repeated, and a tail. In each piece, `#` stands for a number that counts up.
pub const PIECES: [(Dialect, &str, &str, &str); 36] = {
    use Dialect::{Classic, Modern};
    [
        (Modern, "", "x=1:", ""),
        (Modern, "", "\n", ""),
        (Modern, "", "v#=1\n", ""),
        (Modern, "", "v#=rnd\n", ""),
        (Modern, "", "input v#\n", ""),
        (Modern, "dim a", ",v#=rnd", ""),
        (Modern, "n=1:dim a", ",v#(n,n,n,n)", ""),
        (Modern, "", "const c#=rnd\n", ""),
        (Modern, "", "sub s#(a):b=a:end sub\n", ""),
        (Modern, "", "l#:\n", ""),
        (Modern, "", "#\n", ""),
        (Modern, "data 1", ",", "\nread a$"),
        (Modern, "data 1", ",#.0", "\nread a$, b"),
        (Modern, "data 1\nread a", ",a", ""),
        (Modern, "input a", ",a", ""),
        (Modern, "input a$", ",a$", ""),
        (Modern, "print 1", ",", ""),
        (Modern, "x=1:print x", ";x", ""),
        (Modern, "x=1:select case x\ncase 0", ",#", "\nend select"),
        (Modern, "x=1:select case x\n", "case #\n", "end select"),
        (Modern, "x=1:if x then\n", "elseif x=# then\n", "end if"),
        (Modern, "", "data #,a#\n", "read a$"),
        (Modern, "x=1\n", "x=x+x*x-x/x+x*x-x/x+x*x-x/x\n", ""),
        (Modern, "", "print \"some text that is rather long, #\" ' and a remark\n", ""),
        (Modern, "", "sub s#\nend sub\n", ""),
        (Modern, "", "for i=1 to 2:next\n", ""),
        (Modern, "", "try:catch:end try\n", ""),
        (Modern, "sub s:end sub\ns", ":s", ""),
        (Modern, "print \"", "a", "\""),
        (Modern, "", "?", ""),
        (Modern, "", "x=y#:", ""),
        (Modern, "", "@ \n", ""),
        (Classic, "", "x=1\n", ""),
        (Classic, "", "# goto #\n", ""),
        (Classic, "", "print a,a,a,a,a,a,a,a\n", ""),
        (Classic, "", "do:loop:for i=1 to 2:next i\n", ""),
    ]
};

/// The text with one piece less than `count`.
pub fn repeated([head, piece, tail]: [&str; 3], count: usize) -> String {
    let pieces = String::from_iter((1..count).map(|index| piece.replace('#', &index.to_string())));
    format!("{head}{pieces}{tail}")
}
