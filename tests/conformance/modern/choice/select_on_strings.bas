sub sort(word$)
  select case word$
    case "yes", "y": print 1;
    case "a" to "m": print 2;
    case else: print 3;
  end select
end sub
sort "y": sort "kiwi": sort "no"
