/* Linked into every firmware. The constructors are the first to follow the `.progmem` sections. */
ASSERT(__ctors_start <= 0x10000,
  "the constants in flash, such as those of ubasic::flash!, reach past 64 KiB, where lpm cannot read them")
