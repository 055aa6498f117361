print 1 + _
  2 + _ ' a remark may follow
  3
