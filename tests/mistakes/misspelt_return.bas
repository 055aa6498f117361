function area(w, h)
  retrun w * h
end function
