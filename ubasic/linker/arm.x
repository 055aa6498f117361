/* Keeps the registry in flash. Link with `-C link-arg=-Tubasic.x`, after cortex-m-rt's `-Tlink.x`. */
SECTIONS {
  linkme_UBASIC_WORDS : ALIGN(4) {
    ubasic_needs_link_arg_T_ubasic_x = .;
    KEEP(*(linkme_UBASIC_WORDS))
    ubasic_needs_link_arg_T_ubasic_x_end = .;
  } > FLASH
} INSERT AFTER .rodata;
