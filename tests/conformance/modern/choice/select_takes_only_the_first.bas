select case 5
  case 1 to 9: print "first"
  case 5: print "second"
end select
