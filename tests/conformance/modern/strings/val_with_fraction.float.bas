print val("2.5e1x"), str$(.25)
