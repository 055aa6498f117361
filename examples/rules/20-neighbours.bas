const NEAR$ = "AT CH NL"

sub apply
  if total > 100 and instr(NEAR$, ucase$(country$)) then grant 3 percent because "a neighbour"
end sub
