-- The highlight groups.
--
-- Neovim's default scheme draws most kinds of token in one colour, so there the groups have the
-- viewer's colours. In any other scheme they link to that scheme's groups.

local M = {}

---@class gpx.Group
---@field token string The server's token type.
---@field link string
---@field dark [string, integer] The colour, and the nearest of a terminal's 256.
---@field light [string, integer]

-- stylua: ignore
---@type table<string, gpx.Group>
local GROUPS = {
  GpxLiteral    = { token = "number",   link = "Number",     dark = { "#f5b17a", 216 }, light = { "#a34500", 130 } },
  GpxString     = { token = "string",   link = "String",     dark = { "#a8dc82", 150 }, light = { "#376f0e", 22 } },
  GpxFlow       = { token = "keyword",  link = "Statement",  dark = { "#7fb4ff", 111 }, light = { "#1a5cd6", 26 } },
  GpxJump       = { token = "function", link = "Function",   dark = { "#ff7f9c", 211 }, light = { "#c0164d", 161 } },
  GpxStack      = { token = "macro",    link = "PreProc",    dark = { "#c9a6ff", 183 }, light = { "#7a36d1", 92 } },
  GpxMemory     = { token = "variable", link = "Identifier", dark = { "#9fb0cf", 146 }, light = { "#47566f", 60 } },
  GpxArithmetic = { token = "operator", link = "Operator",   dark = { "#6fdbe8", 80 },  light = { "#006b80", 24 } },
  GpxGraphics   = { token = "type",     link = "Type",       dark = { "#5fe3a5", 79 },  light = { "#007244", 29 } },
  GpxIo         = { token = "event",    link = "Special",    dark = { "#f2de7a", 222 }, light = { "#786000", 94 } },
  GpxNoop       = { token = "noop",     link = "Comment",    dark = { "#6d768f", 243 }, light = { "#7f869a", 245 } },
  GpxComment    = { token = "comment",  link = "Comment",    dark = { "#7f879c", 245 }, light = { "#656d80", 242 } },
}

--- Each group as it was last defined here. One that differs is the user's, or the scheme's.
---@type table<string, table>
local defined = {}

---@param name string
---@param group gpx.Group
---@return vim.api.keyset.highlight
local function definition(name, group)
  local scheme = vim.g.colors_name --[[@as string?]]
  if scheme and scheme ~= "default" then
    return { link = group.link }
  end
  local colour = vim.o.background == "dark" and group.dark or group.light
  return { fg = colour[1], ctermfg = colour[2], bold = name == "GpxLiteral" }
end

--- Call it again when the scheme or the background changes.
function M.define()
  local links = { GpxArrow = "NonText", GpxListingMatch = "Visual" }
  for name, group in pairs(GROUPS) do
    local now = vim.api.nvim_get_hl(0, { name = name })
    if vim.tbl_isempty(now) or vim.deep_equal(now, defined[name]) then
      vim.api.nvim_set_hl(0, name, definition(name, group))
      defined[name] = vim.api.nvim_get_hl(0, { name = name })
    end
    for _, language in ipairs(require("gpx.filetype").all) do
      links[("@lsp.type.%s.%s"):format(group.token, language)] = name
    end
  end
  for name, group in pairs(links) do
    vim.api.nvim_set_hl(0, name, { link = group, default = true })
  end
end

return M
