sub greet(n)
  if n = 0 then end sub
