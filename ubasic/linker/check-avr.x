/* Linked into every firmware. The constructors are the first to follow the `.progmem` sections. */
ASSERT(__ctors_start <= 0x10000,
  "the constants in flash, such as those of ubasic::flash!, reach past 64 KiB, where lpm cannot read them")
/* The stack grows down from `__stack` to the end of the statics. The linker gives RAM addresses an offset of 0x800000. */
ASSERT((__heap_start & 0xffff) + (DEFINED(ubasic_stack_bytes) ? ubasic_stack_bytes : 128) <= (__stack & 0xffff) + 1,
  "the statics leave too little RAM for the stack: make a buffer smaller. See ubasic_avr::reserve_stack!")
