-- Starts `ubasic lsp` for .bas files. Copy this into the folder `plugin` of your configuration.
vim.g.filetype_bas = "basic"

-- The server reads a file that it is not attached to from the disk. So if a rename reaches a buffer of another file
-- type, whose text may differ, that is attached and the server is asked again.
local function rename(failure, edit, context, ...)
  local uris = vim.tbl_keys(edit and edit.changes or {})
  for _, change in ipairs(edit and edit.documentChanges or {}) do
    table.insert(uris, change.textDocument.uri)
  end
  local is_stale = false
  for _, buffer in ipairs(vim.tbl_map(vim.uri_to_bufnr, uris)) do
    if vim.api.nvim_buf_is_loaded(buffer) and not vim.lsp.buf_is_attached(buffer, context.client_id) then
      assert(vim.lsp.buf_attach_client(buffer, context.client_id), "ubasic cannot rename in buffer " .. buffer)
      is_stale = true
    end
  end
  if not is_stale then
    return vim.lsp.handlers[context.method](failure, edit, context, ...)
  end
  local client = vim.lsp.get_client_by_id(context.client_id)
  if vim.fn.has("nvim-0.11") == 1 then
    client:request(context.method, context.params, rename, context.bufnr)
  else
    client.request(context.method, context.params, rename, context.bufnr)
  end
end

local server = {
  name = "ubasic",
  cmd = { "ubasic", "lsp" },
  root_dir = vim.fn.getcwd(),
  handlers = { ["textDocument/rename"] = rename },
}
local client

vim.api.nvim_create_autocmd("FileType", {
  pattern = "basic",
  callback = function(event)
    if vim.lsp.start then
      vim.lsp.start(server, { bufnr = event.buf })
    else -- Neovim 0.7
      client = client or vim.lsp.start_client(server)
      vim.lsp.buf_attach_client(event.buf, client)
      vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
    end
  end,
})
