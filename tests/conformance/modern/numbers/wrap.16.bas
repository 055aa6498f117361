a = 32767
print a + 1, -32768, 0xffff
