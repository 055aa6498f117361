/* Give this file to the linker beside your own script. It puts a section that no script names behind the other constants. */
ASSERT(ADDR(ubasic_c_words) == LOADADDR(ubasic_c_words), "this layout leaves ubasic's words in memory that nothing fills");
