-- The grid refactors.

local server = require("gpx.server")

local M = {}

---@type table<string, { dx: integer, dy: integer }?>
local STEPS = {
  left = { dx = -1, dy = 0 },
  right = { dx = 1, dy = 0 },
  up = { dx = 0, dy = -1 },
  down = { dx = 0, dy = 1 },
}
M.directions = { "left", "right", "up", "down" }

--- Reads `X,Y`, a mark such as `'a`, or a direction and a count.
---@param client vim.lsp.Client
---@param text string
---@return table?
local function place(client, text)
  local x, y = text:match("^(%d+)%s*,%s*(%d+)$")
  local direction, count = text:match("^(%l+)%s*(%d*)$")
  local step, mark = STEPS[direction or ""], text:match("^['`](.)$")
  if x then
    return { x = tonumber(x), y = tonumber(y) }
  elseif step then
    return { dx = step.dx * (tonumber(count) or 1), dy = step.dy * (tonumber(count) or 1) }
  elseif mark and vim.fn.line("'" .. mark) > 0 then
    return server.position(client, "'" .. mark)
  end
  server.warn("name the place as X,Y, as a mark that is set ('a), or as a direction (right 3)")
  return nil
end

--- The last visual selection if the command's range is that; else the range's whole rows.
---@param client vim.lsp.Client
---@param command vim.api.keyset.create_user_command.command_args
---@return lsp.Range
local function block(client, command)
  local from, to = server.position(client, "'<"), server.position(client, "'>")
  if
    vim.fn.visualmode() == "V"
    or command.range < 2
    or from.line + 1 ~= command.line1
    or to.line + 1 ~= command.line2
  then
    return {
      start = { line = command.line1 - 1, character = 0 },
      ["end"] = { line = command.line2, character = 0 },
    }
  end
  -- Both corners of a visual selection are part of it.
  local right = to.character >= from.character and to or from
  local text = vim.fn.getline(right.line + 1) --[[@as string]]
  local symbol = vim.fn.strcharpart(text:sub(server.column(client, text, right) + 1), 0, 1)
  right.character = right.character + math.max(1, vim.str_utfindex(symbol, server.encoding(client)))
  return { start = from, ["end"] = to }
end

---@param kind string
---@param command vim.api.keyset.create_user_command.command_args
function M.apply(kind, command)
  local client = server.require()
  if not client then
    return
  end
  local cursor = server.position(client, ".")
  local range = kind == "moveBlock" and block(client, command)
    or { start = cursor, ["end"] = cursor }
  local to = command.args ~= "" and place(client, vim.trim(command.args)) or nil
  local edit = (to or command.args == "")
    and server.ask(client, "gpx/refactor", { kind = kind, range = range, to = to })
  if edit then
    vim.lsp.util.apply_workspace_edit(edit, server.encoding(client))
  end
end

return M
