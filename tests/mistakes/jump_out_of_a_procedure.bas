start:
sub work
  goto start
end sub
