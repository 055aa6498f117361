sub down(n)
  gosub show
  exit sub
  show: if n > 0 then down n - 1
  print n;
  return
end sub
down 2
