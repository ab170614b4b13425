-- The program as pseudo-code beside its grid. The cursor in either lights its place in the other.

local server = require("gpx.server")

local M = {}

M.namespace = vim.api.nvim_create_namespace("gpx.listing")

---@class gpx.ListingLine
---@field text string
---@field ranges lsp.Range[]
---@field position? lsp.Position

---@class gpx.Listing
---@field program integer The grid's buffer.
---@field buffer integer
---@field lines gpx.ListingLine[]

---@type gpx.ListingLine
local NO_LISTING = { text = "# There is no listing for this language.", ranges = {} }

--- By the program's buffer.
---@type table<integer, gpx.Listing?>
local listings = {}

--- The row and the byte of a position in the program.
---@param listing gpx.Listing
---@param position lsp.Position
---@return [integer, integer]
local function locate(listing, position)
  local client, row = server.client(listing.program), position.line
  local text = vim.api.nvim_buf_get_lines(listing.program, row, row + 1, false)[1] or ""
  return { row, client and (server.column(client, text, position)) or 0 }
end

--- Lights stretches of a buffer, and moves its windows' cursors to a place, which scrolls them there.
---@param buffer integer
---@param stretches { from: integer[], to: integer[] }[]
---@param place? [integer, integer]
local function light(buffer, stretches, place)
  for _, stretch in ipairs(stretches) do
    vim.hl.range(buffer, M.namespace, "GpxListingMatch", stretch.from, stretch.to)
  end
  if place and place[1] < vim.api.nvim_buf_line_count(buffer) then
    for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
      vim.api.nvim_win_set_cursor(window, { place[1] + 1, place[2] })
    end
  end
end

---@param listing gpx.Listing
local function light_grid(listing)
  local line = listing.lines[vim.fn.line(".")] or { ranges = {} }
  local stretches = vim.tbl_map(function(range)
    return { from = locate(listing, range.start), to = locate(listing, range["end"]) }
  end, line.ranges)
  light(listing.program, stretches, line.position and locate(listing, line.position))
end

---@param listing gpx.Listing
---@param at lsp.Position
local function light_lines(listing, at)
  ---@param range lsp.Range
  local function holds(range)
    return range.start.line == at.line
      and range.start.character <= at.character
      and at.character < range["end"].character
  end
  local stretches = {}
  for index, line in ipairs(listing.lines) do
    if #vim.tbl_filter(holds, line.ranges) > 0 then
      local indent = #(line.text:match("^ *") or "")
      table.insert(stretches, { from = { index - 1, indent }, to = { index - 1, #line.text } })
    end
  end
  light(listing.buffer, stretches, stretches[1] and stretches[1].from)
end

---@param listing gpx.Listing
local function follow_cursor(listing)
  local current, client = vim.api.nvim_get_current_buf(), server.client(listing.program)
  for _, buffer in ipairs({ listing.program, listing.buffer }) do
    vim.api.nvim_buf_clear_namespace(buffer, M.namespace, 0, -1)
  end
  if current == listing.buffer then
    light_grid(listing)
  elseif current == listing.program and client then
    light_lines(listing, server.position(client, "."))
  end
end

---@param listing gpx.Listing
local function refresh(listing)
  server.watch(listing.program, "gpx/listing", {}, function(answer)
    if listings[listing.program] == listing then
      listing.lines = answer and answer.lines or { NO_LISTING }
      local texts = vim.tbl_map(function(line)
        return line.text
      end, listing.lines)
      vim.bo[listing.buffer].modifiable = true
      vim.api.nvim_buf_set_lines(listing.buffer, 0, -1, false, texts)
      vim.bo[listing.buffer].modifiable = false
      follow_cursor(listing)
    end
  end)
end

---@param program integer
---@return gpx.Listing
local function create(program)
  local buffer = vim.api.nvim_create_buf(false, true)
  ---@type gpx.Listing
  local listing = { program = program, buffer = buffer, lines = {} }
  local name = vim.fs.basename(vim.api.nvim_buf_get_name(program))
  vim.api.nvim_buf_set_name(buffer, ("gpx://%d/%s listing"):format(program, name))
  vim.bo[buffer].bufhidden, vim.bo[buffer].filetype = "wipe", "gpxlisting"
  vim.bo[buffer].modifiable, vim.bo[buffer].undolevels = false, -1
  vim.keymap.set("n", "<CR>", function()
    vim.fn.win_gotoid(vim.fn.bufwinid(program))
  end, { buffer = buffer, desc = "gpx: go to this line's cells" })

  local group = vim.api.nvim_create_augroup("gpx.listing." .. program, {})
  ---@param where integer
  ---@param events string[]
  ---@param action fun(listing: gpx.Listing)
  local function on(where, events, action)
    local function callback()
      action(listing)
    end
    vim.api.nvim_create_autocmd(events, { group = group, buffer = where, callback = callback })
  end
  on(program, { "DiagnosticChanged", "TextChanged", "TextChangedI" }, refresh)
  for _, either in ipairs({ program, buffer }) do
    on(either, { "CursorMoved", "CursorMovedI", "BufEnter" }, follow_cursor)
    on(either, { "BufUnload" }, function()
      listings[program] = nil
      vim.api.nvim_del_augroup_by_id(group)
      vim.api.nvim_buf_clear_namespace(program, M.namespace, 0, -1)
    end)
  end
  return listing
end

--- Opens the current buffer's listing, or closes the one that is open.
function M.toggle()
  local current = vim.api.nvim_get_current_buf()
  local shown = vim.bo.filetype == "gpxlisting" and current or (listings[current] or {}).buffer
  if shown then
    vim.api.nvim_buf_delete(shown, {})
  elseif server.require() then
    local listing = create(current)
    listings[current] = listing
    local window = vim.api.nvim_open_win(listing.buffer, false, { split = "right" })
    vim.wo[window][0].wrap = false
    refresh(listing)
  end
end

return M
