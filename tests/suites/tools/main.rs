//! What editors and `ubasic fmt` are built on.

mod analysis;
#[path = "../../conformance/cases.rs"]
#[expect(dead_code, reason = "only the scripts are needed")]
mod cases;
mod formatting;
mod manifests;
#[path = "../evaluated/plan.rs"]
mod plan;
mod properties;
#[path = "../../generators/restless.rs"]
mod restless;
#[path = "../evaluated/tree.rs"]
mod tree;

use ubasic::{Arithmetic, Builder, Dialect, tools::Manifest};

/// The words of the conformance scripts and of a board, and one of each further kind.
const HOST: &str = "ubasic-manifest 2\ndialect 1\nnumber 2\nfeatures 8388607
word half:FNN\nword h:FNN?N\nword width:FNS\nword keep:P-N?N\nword level:VN\nword levels:VNN\nword model:RN
word wait:P-N\nword in:FNCN\nword out:T-(C,N)=N\nword dir:T-(C,N)=N\nword adc:FNN\nword sum:FNI
word hoist to:T-N{plusN}\nword on alarm gosub:T-L\nend";

fn builder<A: Arithmetic>(dialect: Dialect) -> Builder<'static, A> {
    static MANIFEST: std::sync::LazyLock<Manifest> = std::sync::LazyLock::new(|| HOST.parse().unwrap());
    Builder::new().dialect(dialect).host(&MANIFEST)
}
