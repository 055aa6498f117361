dim discount
sub rule
  discont = 5
end sub
rule
print discount
