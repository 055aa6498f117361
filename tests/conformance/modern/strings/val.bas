print val("12"), val(" -7 up"), val("none"), val("0x10")
