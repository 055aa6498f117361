function noisy()
  print "once"
  return 3
end function
select case noisy()
  case 1: print 1
  case 2: print 2
end select
