print instr("banana", "an"), instr(3, "banana", "an"), instr("banana", "x")
