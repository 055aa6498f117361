/* Keeps the words of C in flash. Left alone, the linker gives them a RAM address that nothing fills. */
SECTIONS { .text : {
  ubasic_needs_linker_script_ubasic_x = .;
  KEEP(*(ubasic_c_words))
  ubasic_needs_linker_script_ubasic_x_end = .;
} > text }
ASSERT(ubasic_needs_linker_script_ubasic_x_end <= 0x10000, "the firmware reaches past 64 KiB, where lpm cannot read ubasic's words");
