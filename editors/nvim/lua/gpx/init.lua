-- Puts the plugin's parts together.

local M = {}

---@class gpx.Options
---@field arrows? boolean Draw paths over blank cells.
---@field hints? boolean Show jump targets after each row.
---@field lenses? boolean Show Run and Debug after the first row.
---@field highlight? boolean Light the literal or the path under a resting cursor.

---@type gpx.Options
M.options = { arrows = true, hints = true, lenses = true, highlight = true }

local function define_colours()
  local links = { GpxArrow = "NonText" }
  local types = { keyword = "Statement", macro = "PreProc", event = "Special", type = "Type" }
  for _, language in ipairs(require("gpx.filetype").all) do
    for name, group in pairs(types) do
      links[("@lsp.type.%s.%s"):format(name, language)] = group
    end
  end
  for name, group in pairs(links) do
    vim.api.nvim_set_hl(0, name, { link = group, default = true })
  end
end

--- Runs by itself if the plugin is on the runtime path at startup. It may be called again.
---@param options? gpx.Options
function M.setup(options)
  if vim.fn.has("nvim-0.11") == 0 then
    vim.notify_once("gpx needs Neovim 0.11 or later", vim.log.levels.ERROR)
    return
  end
  M.options = vim.tbl_extend("force", M.options, options or {})
  local filetype, buffer = require("gpx.filetype"), require("gpx.buffer")
  filetype.register()
  require("gpx.commands").register()
  define_colours()

  local group = vim.api.nvim_create_augroup("gpx", {})
  vim.api.nvim_create_autocmd("FileType", {
    group = group,
    pattern = filetype.all,
    callback = function(event)
      buffer.prepare(event.buf)
      require("gpx.dap").register()
    end,
  })
  vim.api.nvim_create_autocmd("LspAttach", {
    group = group,
    callback = function(event)
      local client = vim.lsp.get_client_by_id(event.data.client_id)
      if client and client.name == "gpx" then
        buffer.hide_hint_signs(client)
        buffer.attach(event.buf, M.options)
      end
    end,
  })
  if not vim.lsp.is_enabled("gpx") then
    vim.lsp.enable("gpx")
  end
end

--- The cursor's cell and heading, such as `12,3 →`, for a status line. Empty outside a grid.
---@return string
function M.status()
  return vim.b.gpx_status or ""
end

return M
