/* Link with `-C link-arg=-Tubasic.x`, after the runtime's own script, such as riscv-rt's `-Tlink.x`.
   Runtimes have no name for their flash in common. So this leaves the registry to the linker, which puts
   a section that no script names behind the other constants, in their region. */
ubasic_needs_link_arg_T_ubasic_x = ADDR(linkme_UBASIC_WORDS);
ubasic_needs_link_arg_T_ubasic_x_end = ADDR(linkme_UBASIC_WORDS) + SIZEOF(linkme_UBASIC_WORDS);
ASSERT(ADDR(linkme_UBASIC_WORDS) == LOADADDR(linkme_UBASIC_WORDS),
  "this layout leaves ubasic's words in memory that nothing fills: in place of -Tubasic.x, write INCLUDE ubasic-words.x inside an output section of constants");
