-- How Neovim starts gpx-lsp. Override any of it with `vim.lsp.config("gpx", { ... })`.

local filetype = require("gpx.filetype")

---@type vim.lsp.Config
return {
  cmd = { "gpx-lsp" },
  filetypes = filetype.all,
  -- The server finds each file's gpx.toml itself, so one server and one viewer serve every folder.
  reuse_client = function(client, config)
    return client.name == config.name and not client:is_stopped()
  end,
  init_options = { diagnostics = "push" },
  -- The completion list shows an instruction's description as it comes.
  capabilities = {
    textDocument = { completion = { completionItem = { documentationFormat = { "plaintext" } } } },
  },
  commands = {
    ["gpx.debug"] = function()
      require("gpx.dap").start()
    end,
  },
}
