a = 1e30
do: a *= a: loop
