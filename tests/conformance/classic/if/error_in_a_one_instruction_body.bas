if a = 0 then b = 1 / a
