dim count, text$
print count; "["; text$; "]"
