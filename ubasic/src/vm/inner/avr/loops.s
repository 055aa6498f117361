; The stack of loops, which grows downwards.

; X = where it ends, r25:r24 = where it starts, and Z = the machine.
.Lloops_end{m}:
    movw r30, r14
    field r24, r25, {loops_start}
    field r26, r27, {loops_len}
    add r26, r24
    adc r27, r25
    ret

; Z = the innermost frame below X that a `next` over r20 closes, with its variable in r26. The carry is set if there is none.
.Lfind_loop{m}:
    movw r30, r12
    rjmp 3f
1:  ldd r21, Z+{loop_variable}
    cp r21, r20
    breq 4f
  .if {has_other_loops}
    cpi r20, {any_variable}
    brne 2f
    cpi r21, {do_loop}
    brne 4f
  .endif
2:  adiw r30, {loop_size}
3:  cp r30, r26
    cpc r31, r27
    brlo 1b
    sec
    ret
4:  mov r26, r21
    clc
    ret

; NEXT, where the innermost loop is not one over its variable. It closes those that are in the way.
.Louter_loop{m}:
    rcall .Lloops_end{m}
  .if {has_other_loops} == 0
    ; Then a bare one takes whichever is innermost.
    cpi r20, {any_variable}
    brne 1f
    movw r30, r12
    cp r30, r26
    cpc r31, r27
    brsh 1f
    ldd r20, Z+{loop_variable}
  .endif
1:  rcall .Lfind_loop{m}
    ldi r24, {next_without_for}
    brcs .Lloop_fails{m}
    movw r12, r30
  .if {has_element_loops}
    cpi r26, {element_loop}
    brlo 2f
    cpi r26, {do_loop}
    brsh 2f
    rjmp .Lleave{m}
  .endif
2:  rjmp .Lstep{m}

.Lloop_fails{m}:
    rjmp .Lstop{m}

; FOR. A loop over the same variable in this subroutine is closed first, with all inside it.
.Lfor{m}:
    rcall .Loperands{m}
    push r24
    push r25
    rcall .Lloops_end{m}
    field r20, r21, {calls_top}
    ldd r0, Z+{calls_len}
    cp r20, r0
    ldd r0, Z+{calls_len}+1
    cpc r21, r0
    brsh 1f
    field r26, r27, {calls_start}
    add r26, r20
    adc r27, r21
    movw r30, r26
    field r26, r27, {call_loops}
    add r26, r24
    adc r27, r25
1:  operand r20, 1
    rcall .Lfind_loop{m}
    pop r27
    pop r26
    brcc 2f
    cp r24, r12
    cpc r25, r13
    ldi r24, {loops_too_deep}
    brsh .Lloop_fails{m}
    movw r30, r12
    sbiw r30, {loop_size}
2:  movw r12, r30
    std Z+{loop_variable}, r20
    set_field {loop_limit}, r26, r27
    set_field {loop_step}, r22, r23
    adiw r28, {width}
    movw r24, r28
    sub r24, r4
    sbc r25, r5
    set_field {loop_body}, r24, r25
    rjmp .Lfetch{m}
