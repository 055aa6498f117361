; A jump for each opcode.

.Ltable{m}:
  .set slot, 0
  .rept {op_bits} + 1
    .set is_led, 0
    lead_both {MOVE}, .Lmove{m}
    lead_both {ADD}, .Ladd{m}
    lead_both {SUBTRACT}, .Lsubtract{m}
    lead_both {MULTIPLY}, .Lmultiply{m}
    lead_both {DIVIDE}, .Ldivide{m}
    lead_both {REMAINDER}, .Ldivide{m}
    lead_either {AND}, .Land{m}
    lead_either {OR}, .Lor{m}
    lead_either {XOR}, .Lxor{m}, {has_xor}
    lead_either {SHIFT_LEFT}, .Lshift_left{m}, {has_shifts}
    lead_either {SHIFT_RIGHT}, .Lshift_right{m}, {has_shifts}
    lead_both {LOAD}, .Lload{m}, {has_arrays}
    lead_both {STORE}, .Lstore{m}, {has_arrays}
    lead_either {FOR}, .Lfor{m}
    lead {NEXT}, .Lnext{m}
    lead {JUMP}, .Ljump{m}
    lead {GOSUB}, .Lgosub{m}
    lead {RETURN}, .Lreturn{m}
    lead {BUILTIN}, .Lbuiltin{m}
    .set outcomes, slot & ({if_below} | {if_same} | {if_above})
    lead_both {never}+outcomes, .Lcompare{m}
    .if is_led == 0
      rjmp .Lleave{m}
    .endif
    .set slot, slot + 1
  .endr
.Lend{m}:
