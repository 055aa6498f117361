print chr$(65); asc("b"); str$(12) + "x"; val("34") + 1
