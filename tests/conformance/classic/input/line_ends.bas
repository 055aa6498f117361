input ""; a : input ""; b : input ""; c : print a, b, c
