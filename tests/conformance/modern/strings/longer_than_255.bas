for i = 1 to 26: text$ += "0123456789": next
print len(text$), right$(text$, 3)
