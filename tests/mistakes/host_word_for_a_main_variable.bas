ticks = 500
sub show
  print ticks
end sub
show
