dim a(60)
dim b(41)
