input a
