select case 1
  case else: print "other"
  case 1: print "one"
end select
