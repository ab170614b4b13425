-- `:checkhealth gpx`.

local M = {}

local INSTALL = "Install gpx's commands as its README says."

---@param command string
---@param report fun(message: string, advice: string)
---@param loss string What does not work without it.
local function check_command(command, report, loss)
  local path = vim.fn.exepath(command)
  if path == "" then
    report(("`%s` was not found: %s"):format(command, loss), INSTALL)
    return
  end
  local result = vim.system({ path, "--version" }, { text = true }):wait(5000)
  if result.code == 0 then
    vim.health.ok(("%s (%s)"):format(vim.trim(result.stdout or ""), path))
  else
    report(("`%s --version` failed: %s"):format(path, vim.trim(result.stderr or "")), INSTALL)
  end
end

function M.check()
  vim.health.start("gpx")
  if vim.fn.has("nvim-0.11") == 0 then
    vim.health.error("gpx needs Neovim 0.11 or later")
    return
  end
  local server = require("gpx.server")
  check_command(server.program() or "gpx-lsp", vim.health.error, "there is syntax colouring only")
  check_command(server.sibling("gpx-viewer"), vim.health.warn, ":GpxRun cannot open a window")
  check_command(server.sibling("gpx-dap"), vim.health.warn, "nvim-dap cannot debug")
  if vim.lsp.is_enabled("gpx") then
    vim.health.ok("The language server is enabled")
  else
    vim.health.warn("The language server is not enabled", 'Call `require("gpx").setup()`.')
  end
  vim.health.info(
    pcall(require, "dap") and "nvim-dap is installed"
      or "nvim-dap is not installed, so :GpxDebug uses the viewer"
  )
end

return M
