/* Keeps the words of C in flash. Left alone, the linker gives them a RAM address that nothing fills. */
SECTIONS { .text : {
  ubasic_needs_linker_script_ubasic_x = .;
  KEEP(*(ubasic_c_words))
  ubasic_needs_linker_script_ubasic_x_end = .;
} > text }
/* On a chip with more flash, which 64 KiB of it they start in. */
ubasic_c_words_page = ubasic_needs_linker_script_ubasic_x >> 16;
