use ubasic::FromBasic;

#[derive(FromBasic)]
#[basic(prefix = "m_")]
struct Metres(i16);

fn main() {}
