//! Loops in which a guess of the compiler's comes out wrong, or something fails late.

use ubasic::Dialect;
use ubasic_jit::Jit;
use ubasic_jit_tests::KINDS;

/// With `f64`, round and round, and with its errors caught.
fn assert_same(body: &str) {
    let text = format!(
        "dim a(40), t$\nfunction f(x, y) : return x / (y - 30) : end function\ndo\ntry\n{body}\ncatch\ne += err\nend try\nloop"
    );
    let (kind, jit) = (KINDS.iter().rfind(|kind| kind.dialect == Dialect::Modern).unwrap(), Jit::eager());
    kind.compare(text.as_bytes(), 1, &jit).unwrap_or_else(|error| panic!("{}", error.render()));
    assert!(jit.native_fuel() > 1000, "{body} has spent only {} natively", jit.native_fuel());
}

#[test]
fn a_counter_is_no_small_whole_number() {
    assert_same("k += 0.25 : for i = k to k + 30 : s += i : next");
    assert_same("for i = 2147483630 to 2147483660 : s += i mod 7 : next");
    assert_same("for i = -2147483630 to -2147483660 step -3 : s += i : next");
    assert_same("for i = -0 * 1 to 9 step 0 : k += 1 : if k mod 40 = 0 then exit for\nnext");
    assert_same("k = (k + 0.5) mod 3 - 1 : for i = 20 to 20 + 15.5 * k step k : a(i) += 1 : next");
}

#[test]
fn a_limit_is_no_small_whole_number() {
    assert_same("k += 0.25 : for i = 1 to 20 + k mod 4 - k / 1000 : a(i) = i : next");
    assert_same("for i = 1 to 1e300 : s += a(i) : next");
    assert_same("for i = 30 to -1e300 step -1 : s += a(i) : next");
}

#[test]
fn a_late_pass_fails() {
    assert_same("for i = 0 to 99 : s += f(a(i), i) : next");
    assert_same("x = 1 : while x > 0 : y = x + 1 : x = x * 1e9 : z = y : wend");
    assert_same("for i = 40 to -5 step -1 : s = s + 1000 mod i + 1000 \\ (i - 0.4) : next");
    assert_same("for i = 1 to 60 : s = 2 ^ i * 3 mod (i + 6) + (2 ^ i + 1.5) mod 7 : next");
}

#[test]
fn an_unrolled_loop_ends_or_fails_in_each_of_its_passes() {
    assert_same("k += 1 : for i = 1 to k mod 9 : a(i) = k : next");
    assert_same("k += 1 : for i = 30 + k mod 5 to 99 : a(i) = k : next");
    assert_same("k += 1 : x = 10 ^ (k mod 50) : for i = 1 to 40 : x *= 1e10 : next");
    assert_same("k += 1 : for i = 1 to 40 : if i = k mod 11 then exit for\nnext : s += i");
}

/// The overflow is gone from every variable by the end of the pass.
#[test]
fn a_branch_is_taken_on_what_has_overflowed() {
    assert_same("for i = 1 to 40 : if 1e307 * i > 1e308 then s += 1\nnext");
    assert_same("k += 1 : for i = 1 to k mod 24 : if 1e307 * i > 1.79e308 then exit for\nnext");
}

#[test]
fn a_loop_reads_more_than_it_can_keep_at_hand() {
    let names = Vec::from_iter((0..12).map(|number| format!("list{number}(1)")));
    let (declared, sum) = (names.join(", "), names.join(" + "));
    assert_same(&format!("redim {declared}\nfor i = 1 to 50 : s = {sum} : x += 1 : next"));
}

#[test]
fn an_extreme_takes_fuel_only_if_it_is_the_second_number() {
    assert_same("for i = 0 to 40 : a(i) = max(i * k mod 7, 3) + min(a(i) mod 5, i mod 4) : next : k += 1");
    assert_same("for i = 0 to 40 : s = min(max(s, i * k mod 13), 9) - 1 : next : k += 1");
    assert_same("z = -0 * 1 : for i = 0 to 40 : x = max(z, 0) : y = min(0, z) : z = -z : next");
    assert_same("k += 1 : for i = 1 to k mod 24 : s = min(1e307 * i, 5) : next");
}

#[test]
fn random_numbers_are_drawn_once() {
    assert_same("for i = 1 to 50 : if rnd ^ 2 + rnd ^ 2 < 1 then s += 1\nnext");
    assert_same("for i = 1 to 50 : s += f(rand(9), rand(40)) : next");
    assert_same("for i = 1 to 50 : a(rand(41)) += rnd : next");
    assert_same("for i = 20 to -1 step -1 : s += rand(i) : next");
    assert_same("for i = 2147483630 to 2147483660 : s += rand(i) : next");
    assert_same("for i = 1 to 50 : s += rand(i + i \\ 40 / 2) : next");
    assert_same("t$ = \"ab\" + str$(s mod 9) : for i = 1 to 30 : s += rand(5) : next");
    assert_same("t$ = \"\" : randomize s : for i = 1 to 90 : t$ += chr$(rand(255)) : s += rand(1) : next");
}

#[test]
fn flat_code_draws_random_numbers() {
    let text = "10 for i = 1 to 50 : s = s + rand(i) : next i\n20 on err gosub 90 : for i = 1 to 9 : t = t + rand(s % 9 - i) : next i\n\
                30 goto 10\n90 return";
    for kind in KINDS.iter().filter(|kind| kind.dialect == Dialect::Classic) {
        let jit = Jit::eager();
        kind.compare(text.as_bytes(), 1, &jit).unwrap_or_else(|error| panic!("{}", error.render()));
        assert!(jit.native_fuel() > 1000, "it has spent only {} natively", jit.native_fuel());
    }
}

#[test]
fn a_string_outgrows_its_room() {
    assert_same("t$ = \"\" : for i = 1 to 300 : t$ += chr$(i) : u$ = t$ : n += len(t$) : next");
    assert_same("t$ = \"ab\" : for i = 1 to 200 : t$ += mid$(t$, i, 1) : n += len(t$) : next");
}
