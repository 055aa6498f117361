srand
if rand(5) <= 5 then print "ok"
