10 goto 99
