print ucase$("Ab1"), lcase$("Ab1"), "["; trim$("  a b  "); "]"
