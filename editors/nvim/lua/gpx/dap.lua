-- Registers gpx-dap with nvim-dap, where that is installed, and shows what nvim-dap leaves out.

local server = require("gpx.server")

local M = {}

--- The requests and the event after which the program has left its stop.
local RESUMING =
  { "continue", "next", "stepIn", "stepOut", "stepBack", "reverseContinue", "event_continued" }

local namespace = vim.api.nvim_create_namespace("gpx.dap")
--- The buffer in which the stopped cell is marked.
---@type integer?
local marked

---@param language string
---@return table
local function configuration(language)
  return {
    type = "gpx",
    request = "launch",
    name = "Debug this program",
    program = "${file}",
    -- A known extension is left to the adapter, which also reads gpx.toml.
    language = function()
      return vim.filetype.match({ buf = 0 }) ~= language and language or nil
    end,
    stopOnEntry = function()
      local buffer = vim.api.nvim_get_current_buf()
      local breakpoints = package.loaded["dap.breakpoints"] --[[@as table?]]
      return not breakpoints or #(breakpoints.get(buffer)[buffer] or {}) == 0
    end,
  }
end

---@param path string
---@return integer?
local function buffer_of(path)
  path = vim.fs.abspath(path)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and vim.api.nvim_buf_get_name(buffer) == path then
      return buffer
    end
  end
  return nil
end

--- Runs before each launch and each restart, so that both take the buffer as it is then.
---@param config table
---@return table
local function with_unsaved_text(config)
  if config.type ~= "gpx" or type(config.program) ~= "string" then
    return config
  end
  config = vim.tbl_extend("force", config, {})
  config.text = nil
  -- nvim-dap may or may not have filled in its variables by now.
  local buffer = config.program == "${file}" and vim.api.nvim_get_current_buf()
    or buffer_of(config.program)
  if buffer and vim.bo[buffer].modified then
    local text = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n") .. "\n"
    -- In pieces that end at each `$`, or nvim-dap would expand a `${file}` in the program.
    local pieces = {}
    for piece in text:gmatch("[^$]*%$?") do
      table.insert(pieces, piece)
    end
    config.text = pieces
  end
  return config
end

local function clear_mark()
  if marked and vim.api.nvim_buf_is_valid(marked) then
    vim.api.nvim_buf_clear_namespace(marked, namespace, 0, -1)
  end
  marked = nil
end

--- nvim-dap marks only the line, and takes the column's UTF-16 units for bytes.
---@param session table
local function mark_stopped_cell(session)
  clear_mark()
  local frame = session.stopped_thread_id and session.current_frame
  local buffer = frame and frame.source and buffer_of(frame.source.path)
  if not frame or not buffer then
    return
  end
  local row, column = math.floor(frame.line - 1), math.floor(frame.column - 1)
  local text = vim.api.nvim_buf_get_lines(buffer, row, row + 1, false)[1]
  if not text then
    return
  end
  local beyond = column - vim.str_utfindex(text, "utf-16")
  local byte = beyond < 0 and vim.str_byteindex(text, "utf-16", column) or #text
  if beyond < 0 then
    vim.api.nvim_buf_set_extmark(buffer, namespace, row, byte, {
      end_col = byte + 1 + vim.str_utf_end(text, byte + 1),
      hl_group = "GpxStoppedCell",
    })
  end
  -- Padding has no text to light, and a blank may lie under a path's arrow.
  if beyond >= 0 or text:sub(byte + 1, byte + 1) == " " then
    vim.api.nvim_buf_set_extmark(buffer, namespace, row, 0, {
      virt_text = { { " ", "GpxStoppedCell" } },
      virt_text_win_col = vim.fn.strdisplaywidth(text:sub(1, byte)) + math.max(0, beyond),
      priority = 5000,
    })
  end
  marked = buffer
  if vim.api.nvim_get_current_buf() == buffer and vim.fn.line(".") == row + 1 then
    vim.fn.cursor({ row + 1, byte + 1, math.max(0, beyond) })
  end
end

--- The session opens a window of its own, in place of the one that a Run opened.
---@param session table
local function close_viewer(session)
  if session.config.window ~= false then
    for _, client in ipairs(vim.lsp.get_clients({ name = "gpx" })) do
      client:request("workspace/executeCommand", { command = "gpx.closeViewer" }, function() end)
    end
  end
end

---@param dap table
local function listen(dap)
  ---@param names string[]
  ---@param listener fun(session: table, body: table)
  local function after(names, listener)
    for _, name in ipairs(names) do
      -- nvim-dap drops a listener that returns true.
      dap.listeners.after[name].gpx = function(session, body)
        if session.config.type == "gpx" then
          listener(session, body)
        end
      end
    end
  end
  after({ "initialize" }, function(session)
    session.on_close.gpx = vim.schedule_wrap(clear_mark)
    close_viewer(session)
  end)
  -- nvim-dap asks for the scopes whenever it has moved to a frame.
  after({ "scopes" }, mark_stopped_cell)
  after(RESUMING, function(session)
    clear_mark()
    -- nvim-dap would go on showing a fault after a step back from it.
    vim.diagnostic.reset(session.ns)
  end)
  after({ "event_stopped" }, function(_, stop)
    if stop.description then
      local level = stop.reason == "exception" and vim.log.levels.WARN or vim.log.levels.INFO
      vim.notify("gpx: " .. stop.description, level)
    end
  end)
  after({ "event_gpxInput" }, function(_, wait)
    vim.notify("gpx: " .. wait.message)
    if not wait.window then
      dap.repl.open()
    end
  end)
  -- Old versions of nvim-dap have no such hook.
  local hooks = dap.listeners.on_config or {}
  hooks.gpx = with_unsaved_text
end

--- Leaves what the user has set up alone.
---@return table? dap nvim-dap, if it is installed.
function M.register()
  if not pcall(require, "dap") then
    return nil
  end
  local dap = package.loaded.dap --[[@as table]]
  dap.adapters.gpx = dap.adapters.gpx
    or { type = "executable", command = server.sibling("gpx-dap") }
  for _, language in ipairs(require("gpx.filetype").all) do
    dap.configurations[language] = dap.configurations[language] or { configuration(language) }
  end
  vim.api.nvim_set_hl(0, "GpxStoppedCell", { link = "Search", default = true })
  listen(dap)
  return dap
end

--- Without nvim-dap, or for a buffer that has no name for it to go by, the viewer opens paused.
function M.start()
  local dap = M.register()
  if dap and (dap.session() or vim.api.nvim_buf_get_name(0) ~= "") then
    dap.continue()
  else
    require("gpx.commands").execute("gpx.debug")
  end
end

--- nvim-dap has no commands for going back in time.
---@param to_stop boolean Whether to go on to the previous stop.
function M.step_back(to_stop)
  local dap = M.register()
  if not (dap and dap.session()) then
    server.warn("there is no debug session; :GpxDebug starts one")
  elseif to_stop then
    dap.reverse_continue()
  else
    dap.step_back()
  end
end

--- nvim-dap has no column breakpoints, but gpx-dap tests a condition on `$column` at each cell.
---@param condition string What else must hold, if anything.
function M.break_here(condition)
  local dap = M.register()
  if not dap then
    server.warn("breakpoints need nvim-dap; :GpxRunToHere pauses at a cell without it")
    return
  end
  local before = vim.api.nvim_get_current_line():sub(1, vim.fn.col(".") - 1)
  local column = vim.str_utfindex(before, "utf-32") + 1 + (vim.fn.getpos(".")[4] or 0)
  dap.set_breakpoint(
    ("$column == %d%s"):format(column, condition ~= "" and (" && (%s)"):format(condition) or "")
  )
end

return M
