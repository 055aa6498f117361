sub ask
  input "name: "; name$
  print "["; name$; "]"
end sub
ask
