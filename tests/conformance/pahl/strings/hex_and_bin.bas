10 ? hex 3 * 9 : $2 = bin 5 : ? $2 : ? val $2
