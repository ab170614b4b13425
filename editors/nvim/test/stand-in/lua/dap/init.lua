-- nvim-dap is in no package registry. This small client has the parts of its interface that the
-- plugin uses. With NVIM_DAP set to a checkout, the same tests run on the real one.

local breakpoints = require("dap.breakpoints")

local M = {
  adapters = {},
  configurations = {},
  listeners = { on_config = {}, after = vim.defaulttable() },
  repl = {},
}
local session

local function prepare(config)
  for _, hook in pairs(M.listeners.on_config) do
    config = hook(config)
  end
  return vim.tbl_map(function(value)
    if type(value) == "function" then
      value = value()
    end
    return value == "${file}" and vim.api.nvim_buf_get_name(0) or value
  end, config)
end

local function request(command, arguments, callback)
  table.insert(session.callbacks, callback or false)
  local message = { seq = #session.callbacks, type = "request", command = command }
  local body = vim.json.encode(vim.tbl_extend("force", message, { arguments = arguments }))
  session.process:write(("Content-Length: %d\r\n\r\n%s"):format(#body, body))
end

local function receive(message)
  if message.event == "initialized" then
    for buffer, list in pairs(breakpoints.all) do
      local source = { path = vim.api.nvim_buf_get_name(buffer) }
      request("setBreakpoints", { source = source, breakpoints = list })
    end
    request("configurationDone")
  elseif message.event == "stopped" then
    request("stackTrace", nil, function(body)
      session.stopped_thread_id, session.current_frame = 1, body.stackFrames[1]
      vim.fn.cursor(session.current_frame.line, 1)
      request("scopes")
    end)
  elseif message.request_seq and session.callbacks[message.request_seq] then
    session.callbacks[message.request_seq](message.body)
  end
  for _, listener in pairs(M.listeners.after[message.command or "event_" .. message.event]) do
    listener(session, message.event and message.body)
  end
end

function M.run(config)
  local unread = ""
  session = { config = prepare(config), callbacks = {}, on_close = {} }
  session.ns = vim.api.nvim_create_namespace("dap")
  session.process = vim.system({ M.adapters[config.type].command }, {
    stdin = true,
    stdout = vim.schedule_wrap(function(_, data)
      unread = unread .. (data or "")
      while true do
        local length, rest = unread:match("^Content%-Length: (%d+)\r\n\r\n(.*)")
        if not length or #rest < tonumber(length) then
          return
        end
        unread = rest:sub(length + 1)
        receive(vim.json.decode(rest:sub(1, length)))
      end
    end),
  })
  request("initialize", nil, function()
    request("launch", session.config)
  end)
end

local function resume(command)
  return function()
    session.stopped_thread_id = nil
    request(command)
  end
end

M.step_into = resume("stepIn")
M.step_back, M.reverse_continue = resume("stepBack"), resume("reverseContinue")

function M.continue()
  if session then
    resume("continue")()
  else
    M.run(M.configurations[vim.bo.filetype][1])
  end
end

function M.restart()
  session.stopped_thread_id = nil
  request("restart", { arguments = prepare(session.config) })
end

function M.terminate()
  request("disconnect")
end

function M.session()
  return session
end

function M.set_breakpoint(condition)
  local breakpoint = { line = vim.fn.line("."), condition = condition }
  breakpoints.all[vim.api.nvim_get_current_buf()] = { breakpoint }
end

function M.repl.open()
  vim.cmd("botright new [dap-repl] | wincmd p")
end

return M
