/* Linked into every firmware, whatever its layout, and evaluated where the registry is used.
   The anchor is in the same section as the words. */
PROVIDE(ubasic_checked_words =
  ubasic_words_anchor >= ubasic_needs_link_arg_T_ubasic_x && ubasic_words_anchor <= ubasic_needs_link_arg_T_ubasic_x_end
    ? ubasic_needs_link_arg_T_ubasic_x
    : ASSERT(0, "this layout drops ubasic's words: write INCLUDE ubasic-words.x inside an output section of constants"));
