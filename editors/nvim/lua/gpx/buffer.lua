-- What a program's buffer gets: options that keep a grid whole, and the server's live views.

local server = require("gpx.server")

local M = {}

--- Anything that indents, wraps or hides text moves cells.
local GRID_OPTIONS = {
  autoindent = false,
  smartindent = false,
  cindent = false,
  indentexpr = "",
  expandtab = true,
  shiftwidth = 1,
  softtabstop = 1,
  tabstop = 1,
  textwidth = 0,
  wrapmargin = 0,
  formatoptions = "",
  wrap = false,
  conceallevel = 0,
  virtualedit = "all",
}

---@param buffer integer
function M.prepare(buffer)
  if require("gpx.filetype").is_grid(buffer) then
    vim.api.nvim_buf_call(buffer, function()
      for name, value in pairs(GRID_OPTIONS) do
        vim.api.nvim_set_option_value(name, value, { scope = "local" })
      end
    end)
    vim.b[buffer].undo_ftplugin = "setlocal "
      .. table.concat(vim.tbl_keys(GRID_OPTIONS), "< ")
      .. "<"
    -- EditorConfig would trim rows on saving. The others are the switches of mini.nvim.
    for name, value in pairs({
      editorconfig = false,
      minipairs_disable = true,
      minitrailspace_disable = true,
    }) do
      vim.b[buffer][name] = value
    end
  end
  local program = server.program()
  if program and vim.fn.executable(program) == 0 then
    vim.notify_once("gpx: gpx-lsp was not found; see :checkhealth gpx", vim.log.levels.WARN)
  end
end

--- A comment is text that never runs, so every comment gets a hint. Hints keep their fading and
--- underline, but get no sign or virtual text.
---@param client vim.lsp.Client
function M.hide_hint_signs(client)
  local views = {}
  for _, name in ipairs({ "signs", "virtual_text", "virtual_lines" }) do
    views[name] = function(...)
      local chosen = (vim.diagnostic.config() or {})[name]
      if type(chosen) == "function" then
        chosen = chosen(...)
      end
      local louder = { severity = { min = vim.diagnostic.severity.INFO } }
      return chosen and vim.tbl_extend("keep", type(chosen) == "table" and chosen or {}, louder) or false
    end
  end
  vim.diagnostic.config(views, vim.lsp.diagnostic.get_namespace(client.id))
end

---@param buffer integer
local function update_status(buffer)
  local client = server.client(buffer)
  if client and buffer == vim.api.nvim_get_current_buf() then
    server.watch(buffer, "gpx/cell", { position = server.position(client, ".") }, function(cell)
      local typing = require("gpx.typing")
      local last_typed = typing.last_typed() or cell
      local way = cell and (typing.is_on(buffer) and "typing " .. last_typed.arrow or cell.arrows)
      vim.b[buffer].gpx_status = cell and vim.trim(("%d,%d %s"):format(cell.x, cell.y, way))
      vim.cmd.redrawstatus()
    end)
  end
end

---@param buffer integer
---@param options gpx.Options
function M.attach(buffer, options)
  local group = vim.api.nvim_create_augroup("gpx.buffer." .. buffer, {})
  ---@param events string[]
  ---@param action fun()
  local function on(events, action)
    vim.api.nvim_create_autocmd(events, {
      group = group,
      buffer = buffer,
      callback = function()
        if server.client(buffer) then
          action()
        end
      end,
    })
  end

  -- A pattern cannot tell code from comment, and its bold would show through the server's colours.
  vim.bo[buffer].syntax = ""
  require("gpx.completion").attach(buffer)
  vim.lsp.inlay_hint.enable(options.hints == true, { bufnr = buffer })
  if options.lenses then
    local function refresh()
      vim.lsp.codelens.refresh({ bufnr = buffer })
    end
    on({ "TextChanged", "InsertLeave" }, refresh)
    refresh()
  end
  if options.highlight then
    on({ "CursorHold" }, vim.lsp.buf.document_highlight)
    on({ "CursorMoved", "InsertEnter", "BufLeave" }, vim.lsp.buf.clear_references)
  end
  if require("gpx.filetype").is_grid(buffer) then
    local function draw()
      require("gpx.arrows").draw(buffer)
    end
    local function status()
      update_status(buffer)
    end
    -- New diagnostics mean a new analysis, whatever caused it.
    on({ "DiagnosticChanged", "TextChanged", "TextChangedI", "WinScrolled", "BufWinEnter" }, draw)
    on({ "DiagnosticChanged", "CursorMoved", "CursorMovedI", "InsertEnter", "BufEnter" }, status)
    draw()
    status()
  end
end

return M
