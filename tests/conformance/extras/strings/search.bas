print instr$("banana","nan"),instr$("banana","b"),instr$("banana","x")
