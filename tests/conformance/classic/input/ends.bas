input a
input b
