-- Completion for CTRL-X CTRL-O.
--
-- Neovim's own inserts a word at the cursor, which shifts the row. Here the letters that narrow the
-- list are taken back when it closes, and the server's edits are made in their place.

local server = require("gpx.server")

local M = {}

---@class gpx.Completing
---@field row integer
---@field column integer The cursor's byte when the list opened.
---@field line string The row's text then.
---@field items lsp.CompletionItem[]

---@type gpx.Completing?
local open

--- How many bytes have been typed into the open list; nothing if none is open.
---@return integer?
function M.query_length()
  return open and vim.fn.col(".") - 1 - open.column
end

---@param item lsp.CompletionItem
local function accept(item)
  local client, typing = server.client(0), require("gpx.typing")
  if typing.is_on(0) then
    typing.apply("gpx/type", (item.data --[[@as { text: string }]]).text)
  elseif client then
    local main = item.textEdit --[[@as lsp.TextEdit]]
    local start, encoding = main.range.start, server.encoding(client)
    local byte = server.column(client, vim.api.nvim_get_current_line(), start)
    local edits = vim.list_extend({ main }, item.additionalTextEdits or {})
    local length = #vim.split(main.newText, "[\r\n]")[1]
    vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), encoding)
    vim.api.nvim_win_set_cursor(0, { start.line + 1, byte + length })
  end
end

local function close()
  local was, chosen = open, vim.v.completed_item
  open = nil
  if not was or vim.fn.line(".") ~= was.row then
    return
  end
  -- An item that was stepped to stands in the text, and typing on accepts it.
  local written = vim.api.nvim_get_current_line():sub(was.column + 1, vim.fn.col(".") - 1)
  local accepted = vim.v.event.reason == "accept" or written == chosen.word
  local item = was.items[tonumber(chosen.user_data) --[[@as integer]] or 0]
  vim.api.nvim_set_current_line(was.line)
  vim.api.nvim_win_set_cursor(0, { was.row, was.column })
  if accepted and item then
    accept(item)
  end
end

--- 'virtualedit' also gives the cursor an offset inside a tab or a wide character.
---@return boolean
local function in_padding()
  return vim.fn.getpos(".")[4] ~= 0 and vim.fn.col(".") == vim.fn.col("$")
end

function M.pad_to_cursor()
  local line = vim.api.nvim_get_current_line() .. (" "):rep(vim.fn.getpos(".")[4] or 0)
  vim.api.nvim_set_current_line(line)
  vim.api.nvim_win_set_cursor(0, { vim.fn.line("."), #line })
end

--- The buffer's 'omnifunc'.
---@param find_start 0|1
---@return integer|table[]
function M.omnifunc(find_start)
  if find_start == 1 and in_padding() then
    -- A list cannot open past a line's end, and text cannot be changed from here.
    local keys = "<Cmd>lua require('gpx.completion').pad_to_cursor()<CR><C-x><C-o>"
    vim.api.nvim_feedkeys(vim.keycode(keys), "in", false)
    return -3
  elseif find_start == 1 then
    local client = server.client(0)
    local answer = client
      and server.ask(client, "textDocument/completion", { position = server.position(client, ".") })
    local items = answer and (answer.items or answer)
    if not items or #items == 0 then
      return -3
    end
    local line, column = vim.api.nvim_get_current_line(), vim.fn.col(".") - 1
    open = { row = vim.fn.line("."), column = column, line = line, items = items }
    vim.api.nvim_create_autocmd("CompleteDone", { buffer = 0, once = true, callback = close })
    return column
  end
  local entries = {}
  for index, item in ipairs(open and open.items or {}) do
    local about = item.documentation
    entries[index] = {
      word = ("%-2s %s"):format(item.label, item.detail or ""),
      info = type(about) == "table" and about.value or about,
      user_data = index,
      dup = 1,
    }
  end
  return entries
end

---@param buffer integer
function M.attach(buffer)
  vim.bo[buffer].omnifunc = "v:lua.require'gpx.completion'.omnifunc"
  -- Without these, the first letter typed would accept the first item.
  vim.bo[buffer].completeopt = "menuone,noinsert,fuzzy,popup"
end

return M
