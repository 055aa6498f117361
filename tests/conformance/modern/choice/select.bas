for n = 0 to 11
  select case n
    case 1, 2: print "a";
    case 3 to 5, 7: print "b";
    case is > 9: print "c";
    case else: print "-";
  end select
next
