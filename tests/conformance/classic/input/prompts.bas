input "n="; a, b
input c
print a + b + c
