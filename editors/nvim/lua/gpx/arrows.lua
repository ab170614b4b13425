-- Draws the paths over blank cells, as overlay text that takes no room.

local server = require("gpx.server")

local M = {}

M.namespace = vim.api.nvim_create_namespace("gpx.arrows")

--- Lines and columns beyond the view that are drawn too, so that scrolling shows no gap.
local MARGIN = 20

--- All that the buffer's windows show.
---@param buffer integer
---@return lsp.Range?
local function view(buffer)
  local top, bottom, left, right = math.huge, -1, math.huge, 0
  for _, window in ipairs(vim.fn.getwininfo()) do
    if window.bufnr == buffer then
      local column = vim.api.nvim_win_call(window.winid, vim.fn.winsaveview).leftcol
      top, bottom = math.min(top, window.topline), math.max(bottom, window.topline + window.height)
      left, right = math.min(left, column), math.max(right, column + window.width)
    end
  end
  return bottom >= 0
      and {
        start = {
          line = math.floor(math.max(0, top - MARGIN)),
          character = math.floor(math.max(0, left - MARGIN)),
        },
        -- A column can take four units.
        ["end"] = { line = bottom + MARGIN, character = 4 * right },
      }
    or nil
end

---@param buffer integer
---@param client vim.lsp.Client
---@param arrows { position: lsp.Position, arrow: string }[]
local function place(buffer, client, arrows)
  ---@type table<integer, { byte: integer, cells: string[] }>
  local paddings = {}
  ---@param line integer
  ---@param byte integer
  ---@param text string
  local function overlay(line, byte, text)
    local mark =
      { virt_text = { { text, "GpxArrow" } }, virt_text_pos = "overlay", hl_mode = "combine" }
    vim.api.nvim_buf_set_extmark(
      buffer,
      M.namespace,
      line,
      byte,
      vim.tbl_extend("error", mark, { virt_text_hide = true })
    )
  end
  for _, one in ipairs(arrows) do
    local line = one.position.line
    local text = vim.api.nvim_buf_get_lines(buffer, line, line + 1, false)[1] or ""
    local byte, beyond = server.column(client, text, one.position)
    if byte < #text then
      overlay(line, byte, one.arrow)
    else
      -- Padding has no text to hang arrows on, so they make one mark at the line's end.
      local padding = paddings[line] or { byte = byte, cells = {} }
      for cell = #padding.cells, beyond do
        padding.cells[cell + 1] = cell == beyond and one.arrow or " "
      end
      paddings[line] = padding
    end
  end
  for line, padding in pairs(paddings) do
    overlay(line, padding.byte, table.concat(padding.cells))
  end
end

---@param buffer integer
function M.draw(buffer)
  local client, range = server.client(buffer), view(buffer)
  if not (client and range and require("gpx").options.arrows) then
    vim.api.nvim_buf_clear_namespace(buffer, M.namespace, 0, -1)
    return
  end
  server.watch(buffer, "gpx/paths", { range = range }, function(arrows)
    vim.api.nvim_buf_clear_namespace(buffer, M.namespace, 0, -1)
    place(buffer, client, require("gpx").options.arrows and arrows or {})
  end)
end

function M.toggle()
  local options = require("gpx").options
  options.arrows = not options.arrows
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if require("gpx.filetype").is_grid(buffer) then
      M.draw(buffer)
    end
  end
end

return M
