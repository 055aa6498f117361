-- Joining a table is how Lua builds a long text quickly.
local total, sub = 0, string.sub
for _ = 1, 20 do
  local parts = {}
  for i = 1, 20000 do parts[i] = "item " .. i .. "," end
  local text, digits, count = table.concat(parts), {}, 0
  for i = 1, #text do
    local letter = sub(text, i, i)
    if letter >= "0" and letter <= "9" then count = count + 1; digits[count] = letter end
  end
  total = total + #text + #table.concat(digits)
end
print(total)
