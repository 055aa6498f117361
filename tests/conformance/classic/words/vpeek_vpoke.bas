vpoke("Level") = 2 * 21
print vpeek("level"), model
