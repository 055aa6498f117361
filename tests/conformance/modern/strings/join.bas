a$ = "fire"
print a$ + "fly" + ""
