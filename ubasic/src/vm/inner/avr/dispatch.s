; The way in, the dispatch and the ways out, and the handlers that must be within a branch of those.

; The machine comes in r25:r24, the instruction in r23:r22, address 0 in r21:r20 and the code's end in r19:r18.
    push r28
    push r29
    movw r14, r24
    movw r28, r22
    movw r4, r20
    movw r6, r18
    movw r30, r24
    ldd r16, Z+{slice}
    field r2, r3, {registers_at}
  .if {has_arrays}
    field r8, r9, {bounds}
    field r10, r11, {elements}
  .endif
    field r24, r25, {loops_start}
    field r12, r13, {loops_top}
    add r12, r24
    adc r13, r25
    ldd r17, Z+{loops_len}
    add r17, r24
    rjmp .Lfetch{m}

; MOVE
.Lmove{m}_constant:
    constant r24, r25
    conclude {m}
.Lmove{m}:
    read r24, r25, 3
    conclude {m}

; ADD, which runs on into the dispatch.
.Ladd{m}_constant:
    constant r22, r23
    read r24, r25, 2
    add r24, r22
    adc r25, r23
    conclude {m}
.Ladd{m}:
    read r22, r23, 3
    read r24, r25, 2
    add r24, r22
    adc r25, r23

; `A` = r25:r24.
.Lresult{m}:
    write_result
.Lpass{m}:
    adiw r28, {width}
.Lfetch{m}:
    dispatch .Lout_of_fuel{m}, .Lunloaded{m}, .Ltable{m}, .Lrefuelled{m}

; Where no event can be waiting, the next 256 units come straight from the machine's fuel. One is spent already.
.Lout_of_fuel{m}:
  .if {has_events} == 0
    movw r30, r14
    ldd r24, Z+{fuel}+1
    subi r24, 1
    brcs 1f
    std Z+{fuel}+1, r24
    rjmp .Lrefuelled{m}
  .endif
1:  ldi r16, 0
.Lpause{m}:
    ldi r24, {out_of_fuel}
    rjmp .Lsave{m}
.Lunloaded{m}:
    ldi r24, {unloaded}
    rjmp .Lsave{m}

; NEXT. The sum's overflow is the wrap that ends a loop.
.Lnext{m}:
    operand r20, 1
    cp r12, r17
    breq .Lperhaps_no_loop{m}
.Linnermost{m}:
    movw r30, r12
    ldd r26, Z+{loop_variable}
    cp r20, r26
    brne .Lother_variable{m}
.Lstep{m}:
    locate
    ld r24, X+
    ld r25, X
    field r22, r23, {loop_step}
    add r24, r22
    adc r25, r23
    st X, r25
    st -X, r24
    brvs .Lclose{m}
    field r20, r21, {loop_limit}
    sbrc r23, 7
    rjmp .Ldownwards{m}
    cp r20, r24
    cpc r21, r25
    brlt .Lclose{m}
.Lrepeat{m}:
    field r28, r29, {loop_body}
    add r28, r4
    adc r29, r5
    brcs .Lpause{m}
    go_on {m}

.Ldownwards{m}:
    cp r24, r20
    cpc r25, r21
    brge .Lrepeat{m}
.Lclose{m}:
    adiw r30, {loop_size}
    movw r12, r30
    rjmp .Lpass{m}
.Lperhaps_no_loop{m}:
    rcall .Lloops_end{m}
    cpse r13, r27
    rjmp .Linnermost{m}
    rjmp .Louter_loop{m}
.Lother_variable{m}:
    cpi r20, {any_variable}
    brne 1f
    cpi r26, {element_loop}
    brlo .Lstep{m}
1:  rjmp .Louter_loop{m}

; An instruction that is not for this loop, or one that has failed with the `Stop` in r24.
.Lleave{m}:
    ldi r24, {unserved}
.Lstop{m}:
    adiw r28, {width}
.Lsave{m}:
    movw r30, r14
    std Z+{slice}, r16
    sub r28, r4
    sbc r29, r5
    set_field {address}, r28, r29
    field r22, r23, {loops_start}
    sub r12, r22
    sbc r13, r23
    set_field {loops_top}, r12, r13
    pop r29
    pop r28
    rjmp .Lend{m}
