; Comparisons, jumps and subroutines.

; The comparisons. The outcome picks the bit of the opcode that says whether it holds.
    with_operands .Lcompare{m}
    head r20
    cp r24, r22
    cpc r25, r23
    brlt 3f
    breq 4f
    andi r20, {if_above}
    brne 2f
1:  go_on {m}, 2*{width}
4:  andi r20, {if_same}
    brne 2f
    rjmp 1b
3:  andi r20, {if_below}
    breq 1b
; A jump that follows takes no fuel of its own.
2:  adiw r28, {width}
    cp r28, r6
    cpc r29, r7
    brsh .Lto_fetch{m}
    head r20
    andi r20, {op_bits}
    cpi r20, {JUMP}
    brne .Lto_fetch{m}
  .if in_flash
    take_constant r20, r21
  .endif

; JUMP. An address has only the bits of `cd` here.
.Ljump{m}:
    constant r22, r29
    mov r28, r22
; An address that wraps round could lead to what is before the code, so mod.rs must look at it.
.Ljump_to_y{m}:
    add r28, r4
    adc r29, r5
    brcs 1f
.Lto_fetch{m}:
    go_on {m}
1:  rjmp .Lpause{m}

; GOSUB
.Lgosub{m}:
    constant r22, r23
; Calls the address in r23:r22 from the instruction at Y.
.Lcall{m}:
    movw r30, r14
    field r26, r27, {calls_top}
    sbiw r26, {call_size}
    ldi r24, {gosub_too_deep}
    brcs .Ljump_fails{m}
    set_field {calls_top}, r26, r27
    field r24, r25, {calls_start}
    add r26, r24
    adc r27, r25
    adiw r28, {width}
    sub r28, r4
    sbc r29, r5
    st X+, r28
    st X+, r29
    field r24, r25, {loops_start}
    movw r28, r12
    sub r28, r24
    sbc r29, r25
    st X+, r28
    st X+, r29
  .if {call_size} > 4
    ldi r24, {by_script}
    st X, r24
  .endif
.Ljump_to_r22{m}:
    movw r28, r22
    rjmp .Ljump_to_y{m}

.Ljump_fails{m}:
    rjmp .Lstop{m}

; RETURN. The higher of two tops of the stack of loops has the subroutine's loops closed.
.Lreturn{m}:
    movw r30, r14
    field r24, r25, {calls_top}
    field r22, r23, {calls_len}
    cp r24, r22
    cpc r25, r23
    brsh 1f
    field r26, r27, {calls_start}
    add r26, r24
    adc r27, r25
    adiw r24, {call_size}
    set_field {calls_top}, r24, r25
    ld r28, X+
    ld r29, X+
    ld r24, X+
    ld r25, X
    field r22, r23, {loops_start}
    add r24, r22
    adc r25, r23
    cp r12, r24
    cpc r13, r25
    brsh 2f
    movw r12, r24
2:  rjmp .Ljump_to_y{m}
1:  ldi r24, {return_without_gosub}
    rjmp .Lstop{m}

; BUILTIN: a computed `goto`, or with T set a computed `gosub`. The line must be in a table that is whole.
.Lbuiltin{m}:
    operand r21, 4
    set
    cpi r21, {GOSUB_COMPUTED}
    breq 1f
    clt
    cpi r21, {JUMP_COMPUTED}
    brne 9f
1:  read r20, r21, 1
    movw r30, r28
    adiw r30, {width}
    rcall .Ltake_address{m}
    brsh 9f
    add r24, r4
    adc r25, r5
    brcs 9f
    movw r30, r24
    rcall .Ltake_address{m}
    brsh 9f
; The entries are from X on, and r25:r24 is their length. Five bytes before their end, an instruction must fit.
    movw r26, r30
    sbiw r30, {width}
    add r30, r24
    adc r31, r25
    brcs 9f
    cp r30, r6
    cpc r31, r7
    brsh 9f
    mov r22, r24
    andi r22, {entry} - 1
    brne 9f
    ldi r23, 0xff
    rjmp 4f
9:  rjmp .Lleave{m}
; The search of `labels`, for line r21:r20, with r19:r18 as the length before the middle entry. It leaves r23:r22.
2:  movw r18, r24
    lsr r19
    ror r18
    andi r18, -{entry}
    movw r30, r26
    add r30, r18
    adc r31, r19
    adiw r30, 2
    code_byte r0
    cp r0, r20
    code_byte r0
    cpc r0, r21
    brlo 5f
    brne 3f
    adiw r30, 2
    code_byte r22
    code_byte r23
3:  subi r18, -{entry}
    sbci r19, -1
    add r26, r18
    adc r27, r19
    sub r24, r18
    sbc r25, r19
    rjmp 4f
5:  movw r24, r18
4:  sbiw r24, 0
    brne 2b
    cpi r23, 0xff
    breq 9b
    adiw r28, {width}
    brts 1f
    rjmp .Ljump_to_r22{m}
1:  rjmp .Lcall{m}

; r25:r24 = the `cd` of the instruction at Z, which moves to the next one. The carry is clear if it is not there.
.Ltake_address{m}:
    cp r30, r6
    cpc r31, r7
    brsh 1f
    take_constant r24, r25
    sec
1:  ret
