dim names$(1, 1)
names$(0, 1) = "ab": names$(0, 1) += "c"
print names$(0, 1); "["; names$(1, 0); "]"
