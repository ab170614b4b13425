-- Registers gpx-dap with nvim-dap, where that is installed.

local server = require("gpx.server")

local M = {}

---@param language string
---@return table
local function configuration(language)
  return {
    type = "gpx",
    request = "launch",
    name = "Debug this program",
    program = "${file}",
    -- A known extension is left to the adapter, which also reads gpx.toml.
    language = function()
      return vim.filetype.match({ buf = 0 }) ~= language and language or nil
    end,
  }
end

--- Leaves what the user has set up alone.
---@return table? dap nvim-dap, if it is installed.
function M.register()
  if not pcall(require, "dap") then
    return nil
  end
  local dap = package.loaded.dap --[[@as table]]
  dap.adapters.gpx = dap.adapters.gpx
    or { type = "executable", command = server.sibling("gpx-dap") }
  for _, language in ipairs(require("gpx.filetype").all) do
    dap.configurations[language] = dap.configurations[language] or { configuration(language) }
  end
  return dap
end

--- Without nvim-dap, the viewer opens paused at the start.
function M.start()
  local dap = M.register()
  if not dap then
    require("gpx.commands").execute("gpx.debug")
  elseif vim.bo.modified then
    server.warn("the debugger reads the file, so write it first")
  else
    dap.continue()
  end
end

--- nvim-dap has no column breakpoints, but gpx-dap tests a condition on `column` at each cell.
---@param condition string What else must hold, if anything.
function M.break_here(condition)
  local dap = M.register()
  if not dap then
    server.warn("breakpoints need nvim-dap; :GpxRunToHere pauses at a cell without it")
    return
  end
  local before = vim.api.nvim_get_current_line():sub(1, vim.fn.col(".") - 1)
  local column = vim.str_utfindex(before, "utf-32") + 1 + (vim.fn.getpos(".")[4] or 0)
  dap.set_breakpoint(
    ("column == %d%s"):format(column, condition ~= "" and (" && (%s)"):format(condition) or "")
  )
end

return M
