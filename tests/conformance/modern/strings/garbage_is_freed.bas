kept$ = "kept" + str$(1)
for i = 1 to 300: text$ = "number " + str$(i) + kept$: next
print text$
