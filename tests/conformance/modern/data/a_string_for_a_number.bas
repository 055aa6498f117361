data "one"
read a
