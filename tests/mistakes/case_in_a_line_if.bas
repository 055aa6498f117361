n = 1
select case n
  case 1: if n then print 1: case 2
end select
