; What the handlers share. call.rs has the plan of the registers, and fills in what stands in braces.

.set in_flash, {m}
; The loop for RAM and that for flash may be assembled together.
.ifndef has_loop_macros
.set has_loop_macros, 1

; \to = the instruction's byte `a`, `b`, `c` or `d`, counted from 1.
.macro operand to, place
  .if in_flash == 0
    ldd \to, Y+\place
  .elseif \place == 1
    mov \to, r18
  .elseif \place == 2
    mov \to, r19
  .elseif \place == 3
    mov \to, r20
  .else
    mov \to, r21
  .endif
.endm

; \to = the first byte of the instruction at Y.
.macro head to
  .if in_flash
    movw r30, r28
    lpm \to, Z
  .else
    ld \to, Y
  .endif
.endm

; \high:\low = `cd`.
.macro constant low, high
    operand \low, 3
    operand \high, 4
.endm

; Turns the register's number in r26 into its place in X. As in `Registers`, a number that is too large wraps.
.macro locate
    andi r26, {registers} - 1
    lsl r26
    ldi r27, 0
    add r26, r2
    adc r27, r3
.endm

; \high:\low = the register that a byte of the instruction names.
.macro read low, high, place
    operand r26, \place
    locate
    ld \low, X+
    ld \high, X
.endm

; The two entries of an opcode with `B` and `Y`, which both go on with those loaded.
.macro with_operands name
\name:
    read r22, r23, 3
    rjmp 1f
\name\()_constant:
    constant r22, r23
1:  read r24, r25, 2
.endm

.macro negate low, high
    neg \high
    neg \low
    sbc \high, r1
.endm

; \high:\low = the word at an offset from Z.
.macro field low, high, offset
    ldd \low, Z+\offset
    ldd \high, Z+\offset+1
.endm

.macro set_field offset, low, high
    std Z+\offset, \low
    std Z+\offset+1, \high
.endm

; \to = the byte of code at Z, which moves on.
.macro code_byte to
  .if in_flash
    lpm \to, Z+
  .else
    ld \to, Z+
  .endif
.endm

; \high:\low = the `cd` of the instruction at Z, which moves to the next one.
.macro take_constant low, high
    adiw r30, 3
    code_byte \low
    code_byte \high
.endm

; Spends fuel on the instruction at Y, if it is there, and goes to its handler.
.macro dispatch out_of_fuel, unloaded, table, refuelled
    subi r16, 1
    brcs \out_of_fuel
  .ifnb \refuelled
\refuelled:
  .endif
    cp r28, r6
    cpc r29, r7
    brsh \unloaded
  .if in_flash
    movw r30, r28
    lpm r0, Z+
    lpm r18, Z+
    lpm r19, Z+
    lpm r20, Z+
    lpm r21, Z
    mov r30, r0
  .else
    ld r30, Y
  .endif
    andi r30, {op_bits}
    ldi r31, 0
    subi r30, pm_lo8(-(\table))
    sbci r31, pm_hi8(-(\table))
    ijmp
.endm

; `A` = r25:r24.
.macro write_result
    operand r26, 1
    locate
    st X+, r24
    st X, r25
.endm

; Goes on to the instruction at Y, or \distance bytes after it. Frequent handlers have a dispatch of their own, which
; saves a jump. From flash that would be too long.
.macro go_on m, distance=0
  .if \distance
    adiw r28, \distance
  .endif
  .if in_flash
    rjmp .Lfetch\m
  .else
    dispatch 8f, 9f, .Ltable\m
8:  rjmp .Lout_of_fuel\m
9:  rjmp .Lunloaded\m
  .endif
.endm

.macro conclude m
  .if in_flash
    rjmp .Lresult\m
  .else
    write_result
    go_on \m, {width}
  .endif
.endm

; Fills the table's slot if that is for \opcode.
.macro lead opcode, handler, is_on=1
  .if \is_on && slot == \opcode
    rjmp \handler
    .set is_led, 1
  .endif
.endm

.macro lead_both opcode, handler, is_on=1
    lead \opcode, \handler, \is_on
    lead \opcode+{with_constant}, \handler\()_constant, \is_on
.endm

; For a handler that starts with `.Loperands`.
.macro lead_either opcode, handler, is_on=1
    lead \opcode, \handler, \is_on
    lead \opcode+{with_constant}, \handler, \is_on
.endm

.endif
