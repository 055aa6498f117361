const WIDTH = 4, AREA = WIDTH * WIDTH
sub show
  print AREA
end sub
show
