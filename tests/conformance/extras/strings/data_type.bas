read a
data "x"
