print val("&H" + hex$(-255)), &HFFFFFFFFFFFFFF01, val("0xFF000000")
print val("&H7FFFFFFFFFFFFFFF")
