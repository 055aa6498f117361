' Runs from wolves, and else keeps going while there is grass ahead.
dim meals, heading = rand(3)

function facing(wanted)
  for way = north to west
    if look(way) = wanted then return way
  next
  return -1
end function

sub live
  do
    danger = facing(wolf)
    if danger >= 0 then
      heading = (danger + 2) mod 4
    elseif look(heading) <> grass then
      heading = facing(grass)
      if heading < 0 then heading = rand(3)
    end if
    if look(heading) = grass then meals += 1
    walk heading
  loop
end sub
