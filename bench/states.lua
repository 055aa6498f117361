local n, s, t = tonumber(arg[1]), 0, 0
local states = {
  function() s = s + 1; t = 2 end,
  function(i) s = s + i % 3; t = 0 end,
  function() s = s + 5; t = 1 end,
}
for _ = 1, n do
  s, t = 0, 0
  for i = 1, 500 do states[t + 1](i) end
end
print(s)
