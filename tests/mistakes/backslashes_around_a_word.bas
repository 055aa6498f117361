print "say \"hi\""
