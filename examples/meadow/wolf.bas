' Prowls in straight lines, and pounces on what it passes.
dim meals

sub prowl(heading, steps)
  for i = 1 to steps
    for way = north to west
      if look(way) = sheep then
        meals += 1
        walk way
        exit sub
      end if
    next
    walk heading
  next
end sub

sub live
  do
    prowl rand(3), 3 + rand(5)
  loop
end sub
