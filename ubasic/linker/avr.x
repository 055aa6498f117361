/* Keeps the registry in flash. Left alone, the linker gives it a RAM address that nothing fills.
   Link with `-C link-arg=-l:ubasic.x`. The library finds the registry only through the two long
   symbols, so leaving the script out is a link error that says what to do. */
SECTIONS { .text : {
  ubasic_needs_link_arg_l_colon_ubasic_x = .;
  KEEP(*(linkme_UBASIC_WORDS))
  ubasic_needs_link_arg_l_colon_ubasic_x_end = .;
  . = ALIGN(2);
} > text }
/* On a chip with more flash, which 64 KiB of it the registry starts in. */
ubasic_registry_page = ubasic_needs_link_arg_l_colon_ubasic_x >> 16;
