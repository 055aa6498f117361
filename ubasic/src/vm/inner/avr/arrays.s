; The elements of arrays.

  .if {has_arrays}
; STORE, which sets T, and then finds its element as LOAD does.
.Lstore{m}_constant:
    constant r22, r23
    ldi r21, 0
    rjmp 1f
.Lstore{m}:
    read r22, r23, 3
    operand r21, 4
1:  operand r26, 1
    set
    rjmp .Lindex{m}

; LOAD
.Lload{m}_constant:
    constant r24, r25
    clt
    rjmp .Lelement{m}
.Lload{m}:
    operand r26, 3
    operand r21, 4
    clt
; The index is the register in r26 plus the signed r21. A negative one counts as too large.
.Lindex{m}:
    locate
    ld r24, X+
    ld r25, X
    add r24, r21
    adc r25, r1
    sbrc r21, 7
    dec r25
.Lelement{m}:
    operand r30, 2
    cpi r30, {arrays}
    brsh 2f
    lsl r30
    ldi r31, 0
    add r30, r8
    adc r31, r9
    ld r26, Z
    ldd r27, Z+1
    add r26, r24
    adc r27, r25
    brcs 2f
    ldd r24, Z+2
    ldd r25, Z+3
    cp r26, r24
    cpc r27, r25
    brsh 2f
    lsl r26
    rol r27
    add r26, r10
    adc r27, r11
    brts 1f
    ld r24, X+
    ld r25, X
    conclude {m}
2:  ldi r24, {index_out_of_range}
    rjmp .Lstop{m}
1:  st X+, r22
    st X, r23
    go_on {m}, {width}
  .endif
