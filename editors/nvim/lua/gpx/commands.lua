-- The `:Gpx` commands.

local refactors = require("gpx.refactors")
local server = require("gpx.server")

local M = {}

--- Sends the buffer, saved or not, to the viewer.
---@param command string
function M.execute(command)
  local client = server.require()
  if client then
    local argument = { uri = vim.uri_from_bufnr(0), position = server.position(client, ".") }
    client:request(
      "workspace/executeCommand",
      { command = command, arguments = { argument } },
      function(problem, live)
        if problem then
          server.warn(problem.message)
        elseif type(live) == "boolean" then
          vim.notify("gpx: live mode is " .. (live and "on" or "off"))
        end
      end,
      vim.api.nvim_get_current_buf()
    )
  end
end

---@param lead string
---@return string[]
local function directions(lead)
  return vim.tbl_filter(function(name)
    return vim.startswith(name, lead)
  end, refactors.directions)
end

function M.register()
  local define = vim.api.nvim_create_user_command
  for name, how in pairs({
    GpxRun = { "gpx.run", "Run the buffer in the viewer" },
    GpxRunFromHere = { "gpx.runFromHere", "Run from the cursor's cell" },
    GpxRunToHere = { "gpx.runToHere", "Run from the start, and pause at the cursor's cell" },
    GpxLive = { "gpx.toggleLive", "Toggle restarting the program at each change" },
  }) do
    define(name, function()
      M.execute(how[1])
    end, { desc = how[2], bar = true })
  end

  for kind, options in pairs({
    insertRow = { desc = "Insert a row above the cursor", bar = true },
    insertColumn = { desc = "Insert a column left of the cursor", bar = true },
    deleteRow = { desc = "Delete the cursor's row", bar = true },
    deleteColumn = { desc = "Delete the cursor's column", bar = true },
    moveBlock = { desc = "Move the selected block", nargs = 1, range = true, complete = directions },
    pointJump = { desc = "Point the jump under the cursor at a cell", nargs = 1 },
  }) do
    define("Gpx" .. kind:gsub("^%l", string.upper), function(command)
      refactors.apply(kind, command)
    end, options)
  end

  local typing, dap = require("gpx.typing"), require("gpx.dap")
  define("GpxPaste", function(command)
    typing.apply("gpx/paste", vim.fn.getreg(command.reg) --[[@as string]])
  end, { desc = "Lay a register over the grid as a rectangle", register = true })
  define("GpxType", typing.toggle, { desc = "Toggle directional typing", bar = true })
  define("GpxListing", require("gpx.listing").toggle, { desc = "Toggle the listing", bar = true })
  define("GpxArrows", require("gpx.arrows").toggle, { desc = "Toggle the path arrows", bar = true })
  define("GpxDebug", dap.start, { desc = "Debug the program", bar = true })
  define("GpxStepBack", function(command)
    dap.step_back(command.bang)
  end, { desc = "Take one step back; with !, go back to the previous stop", bang = true })
  define("GpxBreak", function(command)
    dap.break_here(command.args)
  end, { desc = "Break on the cursor's cell", nargs = "?" })
end

return M
