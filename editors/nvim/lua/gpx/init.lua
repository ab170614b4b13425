-- Puts the plugin's parts together.

local M = {}

---@class gpx.Options
---@field arrows? boolean Draw paths over blank cells.
---@field hints? boolean Show jump targets after each row.
---@field lenses? boolean Show Run and Debug after the first row.
---@field highlight? boolean Light the literal or the path under a resting cursor.
---@field repair_on_save? boolean Repair stale jumps when the buffer is written.

---@type gpx.Options
M.options = { arrows = true, hints = true, lenses = true, highlight = true, repair_on_save = false }

---@param client vim.lsp.Client
local function send_settings(client)
  local settings = { gpx = { repairJumpsOnSave = M.options.repair_on_save } }
  client:notify("workspace/didChangeConfiguration", { settings = settings })
end

--- One server serves every project, so it learns of each as its first program is opened.
---@param client vim.lsp.Client
---@param buffer integer
local function send_project(client, buffer)
  local root = vim.bo[buffer].buftype == "" and vim.fs.root(buffer, { "gpx.toml", ".git" })
  if root then
    local event = { added = { { uri = vim.uri_from_fname(root), name = root } }, removed = {} }
    client:notify("workspace/didChangeWorkspaceFolders", { event = event })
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
  local colours = require("gpx.colours")
  colours.define()

  local group = vim.api.nvim_create_augroup("gpx", {})
  vim.api.nvim_create_autocmd({ "ColorScheme", "VimEnter" }, { group = group, callback = colours.define })
  vim.api.nvim_create_autocmd(
    "OptionSet",
    { group = group, pattern = "background", callback = colours.define }
  )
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
        send_settings(client)
        send_project(client, event.buf)
        buffer.hide_hint_signs(client)
        buffer.attach(event.buf, M.options)
      end
    end,
  })
  vim.tbl_map(send_settings, vim.lsp.get_clients({ name = "gpx" }))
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
