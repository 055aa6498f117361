-- Starts `ubasic lsp` for .bas files. Copy this into the folder `plugin` of your configuration.
vim.g.filetype_bas = "basic"

local server = { name = "ubasic", cmd = { "ubasic", "lsp" }, root_dir = vim.fn.getcwd() }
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
