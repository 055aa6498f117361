a = 1
select a
  case 1: print "one"
end select
