/* For a layout of your own: write `INCLUDE ubasic-words.x` inside an output section of constants. */
. = ALIGN(8);
ubasic_needs_link_arg_T_ubasic_x = .;
KEEP(*(linkme_UBASIC_WORDS))
ubasic_needs_link_arg_T_ubasic_x_end = .;
