sub spoil(text$)
  text$ += "!"
end sub
word$ = "a": word$ += "b": spoil word$
print word$
