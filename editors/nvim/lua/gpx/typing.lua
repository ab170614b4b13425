-- Directional typing and rectangular paste. The server works out every edit.

local completion = require("gpx.completion")
local server = require("gpx.server")

local M = {}

---@class gpx.Typed
---@field edits lsp.TextEdit[]
---@field position lsp.Position
---@field heading string
---@field arrow string

--- The last answer, and the buffer, text and cursor that it left.
---@type { state: any[], typed: gpx.Typed }?
local last

---@return any[]
local function state()
  return { vim.api.nvim_get_current_buf(), vim.b.changedtick, vim.fn.getpos(".") }
end

--- The last answer, unless the cursor or the text has changed since.
---@return gpx.Typed?
function M.last_typed()
  return last and vim.deep_equal(last.state, state()) and last.typed or nil
end

---@param method "gpx/type"|"gpx/erase"|"gpx/paste"
---@param text string
function M.apply(method, text)
  local client, last_typed = server.require(), M.last_typed()
  if not client then
    return
  end
  local params =
    { position = server.position(client, "."), heading = last_typed and last_typed.heading, text = text }
  ---@type gpx.Typed?
  local typed = server.ask(client, method, params)
  if typed then
    vim.lsp.util.apply_text_edits(
      typed.edits,
      vim.api.nvim_get_current_buf(),
      server.encoding(client)
    )
    local line = typed.position.line + 1
    local byte = server.column(client, vim.fn.getline(line) --[[@as string]], typed.position)
    vim.api.nvim_win_set_cursor(0, { line, byte })
    -- One undo takes back what was typed up to a turn. Setting this option starts a new change.
    if last_typed and last_typed.heading ~= typed.heading then
      vim.go.undolevels = vim.go.undolevels
    end
    last = { state = state(), typed = typed }
  end
end

---@param buffer integer
---@return boolean
function M.is_on(buffer)
  return vim.b[buffer].gpx_typing == true
end

--- Keys that would shift a row, and what they do instead.
local KEYS = {
  ["<BS>"] = { "gpx/erase", "" },
  ["<Del>"] = { "gpx/paste", " " },
  ["<Tab>"] = { "gpx/type", " " },
  ["<CR>"] = { "gpx/type", "" },
}

--- Text cannot be changed in `InsertCharPre`, so the character comes back as a command.
local function divert()
  if completion.query_length() then
    return
  end
  local command = ("<Cmd>lua require('gpx.typing').apply('gpx/type', vim.fn.nr2char(%d))<CR>"):format(
    vim.fn.char2nr(vim.v.char)
  )
  vim.api.nvim_set_vvar("char", "")
  vim.api.nvim_feedkeys(vim.keycode(command), "in", false)
end

--- The keys that a key of `KEYS` stands for. In the completion list it keeps its own meaning.
---@param key string
---@param action string[]
---@return string
local function expand(key, action)
  local query = completion.query_length()
  if not query then
    return ("<Cmd>lua require('gpx.typing').apply(%q, %q)<CR>"):format(action[1], action[2])
  elseif key == "<BS>" and query > 0 then
    return key
  end
  return (key == "<CR>" or key == "<Tab>") and "<C-y>" or "<C-e>"
end

function M.toggle()
  local buffer = vim.api.nvim_get_current_buf()
  local on = not M.is_on(buffer)
  if on and not server.require() then
    return
  end
  vim.b.gpx_typing = on
  local group = vim.api.nvim_create_augroup("gpx.typing." .. buffer, {})
  if on then
    vim.api.nvim_create_autocmd(
      "InsertCharPre",
      { group = group, buffer = buffer, callback = divert }
    )
  end
  for key, action in pairs(KEYS) do
    if on then
      vim.keymap.set("i", key, function()
        return expand(key, action)
      end, { buffer = buffer, expr = true, desc = "gpx: directional typing" })
    else
      pcall(vim.keymap.del, "i", key, { buffer = buffer })
    end
  end
  vim.notify("gpx: directional typing is " .. (on and "on" or "off"))
end

return M
