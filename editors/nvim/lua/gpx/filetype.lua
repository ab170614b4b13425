-- Which buffers are ours.

local M = {}

M.grids = { "gammaplex", "omegaplex", "gemooy", "gamelang" }
M.all = vim.list_extend({ "grawlix", "brainfuck" }, M.grids)

---@param buffer integer
---@return boolean
function M.is_grid(buffer)
  return vim.list_contains(M.grids, vim.bo[buffer].filetype)
end

--- `.gpx` is also the GPS Exchange Format.
---@param buffer? integer
---@return boolean
local function is_track(buffer)
  local lines = buffer and vim.api.nvim_buf_get_lines(buffer, 0, 40, false) or {}
  local head = table.concat(lines, "\n"):sub(1, 4096)
  for _, tag in ipairs({ "<%?xml[%s>]", "<gpx[%s>]", "<!DOCTYPE[%s>]", "<!%-%-.*%-%->.*<gpx" }) do
    if head:find("^%s*" .. tag) then
      return true
    end
  end
  return false
end

--- `.bf` is also Befunge's extension. This is `gpx_vm::is_befunge`, which explains the signs.
---@param buffer? integer
---@return boolean
local function is_befunge(buffer)
  local text = table.concat(buffer and vim.api.nvim_buf_get_lines(buffer, 0, -1, false) or {}, "\n")
  for _, brainfuck in ipairs({ "[-+<>.,%[%]]%s*%]", "%+%+%+%s*%.", "%-%-%-%s*%." }) do
    if text:find(brainfuck) then
      return false
    end
  end
  return (" " .. text .. " "):find("%A[v^@_|]%A") ~= nil
end

function M.register()
  local extension = {
    gpx = function(_, buffer)
      return is_track(buffer) and "xml" or "gammaplex"
    end,
    gammaplex = "gammaplex",
    opx = "omegaplex",
    gemooy = "gemooy",
    gamelang = "gamelang",
    grawlix = "grawlix",
    b = "brainfuck",
    bf = function(_, buffer)
      return is_befunge(buffer) and "befunge" or "brainfuck"
    end,
  }
  for _, name in ipairs(vim.tbl_keys(extension)) do
    extension[name:upper()] = extension[name]
  end
  vim.filetype.add({ extension = extension })
end

return M
