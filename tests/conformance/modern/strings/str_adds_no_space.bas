print "["; str$(12); "]["; str$(-3); "]"
