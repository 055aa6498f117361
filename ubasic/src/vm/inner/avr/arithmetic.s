; The operators, but for ADD.

; SUBTRACT
    with_operands .Lsubtract{m}
    sub r24, r22
    sbc r25, r23
    conclude {m}

; MULTIPLY
    with_operands .Lmultiply{m}
    movw r20, r24
    mul r20, r22
    movw r24, r0
    mul r20, r23
    add r25, r0
    mul r21, r22
    add r25, r0
    clr r1
    conclude {m}

; Loads `B` and `Y` for the rarer opcodes, whose two numbers share a handler.
.Loperands{m}:
    head r22
    sbrc r22, 0
    rjmp .Loperands_from{m}_constant
    with_operands .Loperands_from{m}
    ret

; AND
.Land{m}:
    rcall .Loperands{m}
    and r24, r22
    and r25, r23
    rjmp .Lresult{m}

; OR
.Lor{m}:
    rcall .Loperands{m}
    or r24, r22
    or r25, r23
    rjmp .Lresult{m}

  .if {has_xor}
; XOR
.Lxor{m}:
    rcall .Loperands{m}
    eor r24, r22
    eor r25, r23
    rjmp .Lresult{m}
  .endif

  .if {has_shifts}
; SHIFT_LEFT, which sets T, and SHIFT_RIGHT. A count that is negative or too large shifts all 16 bits out.
.Lshift_left{m}:
    set
    rjmp 1f
.Lshift_right{m}:
    clt
1:  rcall .Loperands{m}
    cpi r22, 16
    cpc r23, r1
    brlo 2f
    ldi r22, 16
2:  brtc 6f
    rjmp 4f
3:  lsl r24
    rol r25
4:  dec r22
    brpl 3b
    rjmp .Lresult{m}
5:  asr r25
    ror r24
6:  dec r22
    brpl 5b
    rjmp .Lresult{m}
  .endif

; DIVIDE, and REMAINDER, for which T is set. They work on the sizes, with the result's sign in bit 7 of r21.
    with_operands .Ldivide{m}
    head r20
    bst r20, {remainder_bit}
    mov r21, r25
    tst r25
    brpl 1f
    negate r24, r25
1:  tst r23
    brpl 3f
    brts 2f
    com r21
2:  negate r22, r23
; Each way leaves the quotient in r25:r24 and the remainder in X.
3:  cpi r22, 129
    cpc r23, r1
    brsh .Llarge_divisor{m}
    ldi r27, 0
    mov r26, r25
    ldi r25, 0
    cp r26, r22
    brlo 4f
    tst r22
    breq .Ldivision_by_zero{m}
    mov r20, r24
    mov r24, r26
    ldi r26, 0
    rcall .Ldivide_byte{m}
    mov r25, r24
    mov r24, r20
4:  rcall .Ldivide_byte{m}
.Ldivided{m}:
    brtc 1f
    movw r24, r26
1:  sbrs r21, 7
    rjmp .Lresult{m}
    negate r24, r25
    rjmp .Lresult{m}
.Ldivision_by_zero{m}:
    ldi r24, {division_by_zero}
    rjmp .Lstop{m}

; From 129 on, the quotient has only 8 bits. The steps shift them in inverted, as the carry gives them.
.Llarge_divisor{m}:
    mov r26, r25
    ldi r27, 0
    ldi r25, 8
1:  rol r24
    rol r26
    rol r27
    cp r26, r22
    cpc r27, r23
    brlo 2f
    sub r26, r22
    sbc r27, r23
2:  dec r25
    brne 1b
    rol r24
    com r24
    rjmp .Ldivided{m}

; r24 = r26:r24 / r22, and r26 = the remainder. r26 must be below r22, and that at most 128, so a byte holds each step.
.Ldivide_byte{m}:
  .rept 8
    rol r24
    rol r26
    cp r26, r22
    brlo 1f
    sub r26, r22
1:
  .endr
    rol r24
    com r24
    ret
