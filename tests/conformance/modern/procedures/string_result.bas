function twice$(text$)
  return text$ + text$
end function
print twice$(twice$("ab"))
