10 input# $1 : for A = 1 to 2 : ? val $1 : next
