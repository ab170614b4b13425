-- How Neovim starts gpx-lsp. Override any of it with `vim.lsp.config("gpx", { ... })`.

local filetype = require("gpx.filetype")

local NO_DISPLAY = [[
gpx: there is no display for the viewer's window. Start Neovim on a desktop or under `ssh -X`,
or write the file and run it without a window:
  :terminal gpx-run %:S
  :!gpx-run %:S --max-steps 10000000 --screenshot screen.png]]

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
  handlers = {
    ["window/showMessage"] = function(problem, shown, context)
      if shown.message:find("there is no display", 1, true) then
        vim.notify(NO_DISPLAY, vim.log.levels.ERROR)
      else
        vim.lsp.handlers["window/showMessage"](problem, shown, context)
      end
    end,
  },
  commands = {
    ["gpx.debug"] = function()
      require("gpx.dap").start()
    end,
  },
}
