print "say \"hi\" now\""
