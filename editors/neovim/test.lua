-- With `ubasic` on the PATH, in this folder: nvim --headless --clean -S ubasic.lua -S test.lua

local function expect(actual, expected)
  assert(vim.deep_equal(actual, expected), vim.inspect(actual) .. " is not " .. vim.inspect(expected))
end

local function await(what, condition)
  assert(vim.wait(20000, condition, 10), "still waiting for " .. what)
end

local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

-- The server's answer for the first match of `pattern`.
local function ask(method, pattern, further)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0, pattern)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), further or {})
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 20000))
  return answer.result
end

local function test()
  local folder = vim.fn.tempname() .. " für uns"
  vim.fn.mkdir(folder)
  vim.fn.writefile(vim.fn.readfile("../../tests/fixtures/manifest-2.txt"), folder .. "/mill.manifest")
  vim.fn.writefile({ 'host = "mill.manifest"' }, folder .. "/ubasic.toml")
  vim.fn.writefile({ "sub report(flour)", "  print flour", "end sub" }, folder .. "/part.bas")
  local line = 'PRINT "😀ü";:report grind(grane)'
  vim.fn.writefile({ 'include "part"', "grain=20", line }, folder .. "/main.bas")
  vim.cmd("edit " .. vim.fn.fnameescape(folder .. "/main.bas"))

  await("the mistake", function()
    return #vim.diagnostic.get(0) > 0
  end)
  local mistake = vim.diagnostic.get(0)[1]
  expect({ mistake.lnum, line:sub(mistake.col + 1, mistake.end_col) }, { 2, "grane" })
  vim.api.nvim_buf_set_text(0, 2, mistake.col + 3, 2, mistake.end_col, { "in" })
  await("the mistake to go", function()
    return #vim.diagnostic.get(0) == 0
  end)

  assert(ask("hover", "grind").contents.value:find("Grinds so much grain"))
  expect(ask("signatureHelp", "grain)").signatures[1].label, "grind(grain [, grade])")
  expect(vim.uri_to_fname(ask("definition", "report").uri), folder .. "/part.bas")
  local offered = vim.tbl_map(function(item)
    return item.label
  end, ask("completion", "grind").items)
  assert(vim.tbl_contains(offered, "fee") and vim.tbl_contains(offered, "report"))
  expect(vim.bo.omnifunc, "v:lua.vim.lsp.omnifunc")

  vim.lsp.util.apply_workspace_edit(ask("rename", "grain)", { newName = "körner" }), "utf-16")
  vim.lsp.util.apply_text_edits(ask("formatting", "PRINT"), vim.api.nvim_get_current_buf(), "utf-16")
  expect(lines(), { 'include "part"', "körner = 20", 'print "😀ü";: report grind(körner)' })

  -- On Linux, Neovim tells the server nothing of this.
  vim.fn.writefile({ "' Moved.", "  sub report(flour)", "  print flour", "end sub" }, folder .. "/part.bas")
  vim.lsp.util.apply_workspace_edit(ask("rename", "report", { newName = "tell" }), "utf-16")
  expect(lines()[3], 'print "😀ü";: tell grind(körner)')
  expect(vim.fn.getbufline(folder .. "/part.bas", 1, 2), { "' Moved.", "  sub tell(flour)" })

  vim.api.nvim_buf_set_lines(0, 3, 3, true, { "name$ = kör + name$ " })
  for typed, label in pairs({ ["kör\\zs +"] = "körner", ["+ name\\$\\zs "] = "owner$" }) do
    local function is_wanted(item)
      return item.label == label
    end
    local item = vim.tbl_filter(is_wanted, ask("completion", typed).items)[1]
    assert(item.documentation ~= vim.NIL)
    vim.lsp.util.apply_text_edits({ item.textEdit }, vim.api.nvim_get_current_buf(), "utf-16")
  end
  expect(lines()[4], "name$ = körner + owner$ ")

  -- This buffer is not saved, and has no file type that starts the server.
  vim.api.nvim_buf_set_lines(0, 3, 4, true, {})
  vim.fn.writefile({ "option modern", 'include "part"', "tell 1" }, folder .. "/tool")
  local tool = vim.fn.bufadd(folder .. "/tool")
  vim.fn.bufload(tool)
  vim.api.nvim_buf_set_lines(tool, 1, 1, true, { "' A note.", "' And another." })
  await("the changes of part.bas, which Neovim holds back a while", function()
    return ask("definition", "tell")
  end)
  vim.lsp.buf.rename("show")
  await("the rename", function()
    return lines()[3]:find("show")
  end)
  expect(vim.fn.getbufline(tool, 2, 5), { "' A note.", "' And another.", 'include "part"', "show 1" })
end

local has_passed, complaint = xpcall(test, debug.traceback)
io.stderr:write(has_passed and "Neovim works with the server\n" or complaint .. "\n")
vim.cmd(has_passed and "qall!" or "cquit")
