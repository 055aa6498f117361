for i = 32766 to 32767: print i: next
