data 1
read a : read b
