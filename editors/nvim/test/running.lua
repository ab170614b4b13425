-- Running and debugging, with the real viewer and the real adapter.

local Editor = require("editor")

--- nvim-dap is in no package registry. This has the few parts of it that the plugin uses.
local STAND_IN_DAP = [[
  vim.opt.rtp:prepend(PLUGIN)
  package.preload.dap = function()
    local dap = { adapters = {}, configurations = {} }
    function dap.set_breakpoint(condition)
      dap.breakpoint = { line = vim.fn.line("."), condition = condition }
    end
    function dap.continue()
      dap.launch = vim.deepcopy(dap.configurations[vim.bo.filetype][1])
      dap.launch.program = dap.launch.program:gsub("${file}", vim.api.nvim_buf_get_name(0))
      dap.launch.language = dap.launch.language()
    end
    return dap
  end
]]

--- Starts an adapter as nvim-dap would, and gives the frame in which it stops.
local function first_stop(adapter, launch, breakpoint)
  local heard, count = "", 0
  local process = vim.system({ adapter.command }, {
    stdin = true,
    stdout = function(_, data)
      heard = heard .. (data or "")
    end,
  })
  local function await(key, value)
    return Editor.eventually(value, function()
      return vim.iter(heard:gmatch("\r\n\r\n(%b{})")):map(vim.json.decode):find(function(message)
        return message[key] == value
      end)
    end)
  end
  local function send(command, arguments)
    count = count + 1
    local body =
      vim.json.encode({ seq = count, type = "request", command = command, arguments = arguments })
    process:write(("Content-Length: %d\r\n\r\n%s"):format(#body, body))
  end
  send("initialize", { adapterID = "nvim-dap", linesStartAt1 = true, columnsStartAt1 = true })
  send("launch", vim.tbl_extend("force", launch, { window = false }))
  await("event", "initialized")
  send("setBreakpoints", { source = { path = launch.program }, breakpoints = { breakpoint } })
  send("configurationDone")
  send("stackTrace", { threadId = await("event", "stopped").body.threadId })
  local frame = await("command", "stackTrace").body.stackFrames[1]
  process:write(nil)
  process:wait(5000)
  return frame
end

return {
  {
    "the adapter is registered with nvim-dap, and breaks on one cell",
    function(editor)
      editor:open("jumps.gpx")
      editor:keys("G02l:GpxBreak depth == 1<CR>:GpxDebug<CR>")
      editor:until_true("require('dap').launch")
      local dap = editor:lua(
        "local dap = require('dap'); return { dap.adapters.gpx, dap.launch, dap.breakpoint }"
      )
      local frame = first_stop(unpack(dap))
      assert(frame.line == 3 and frame.column == 3, vim.inspect(frame))
    end,
    init = STAND_IN_DAP,
  },
  {
    "each language is opened, and run in the one viewer",
    function(editor)
      local windows = {}
      for _, case in ipairs({
        { "one.GPX", "gammaplex", "GpxRun" },
        { "jumps.gpx", "gammaplex", "GpxRunFromHere" },
        { "faulty.gpx", "gammaplex", "GpxRunToHere" },
        { "corner.gpx", "gammaplex", "GpxDebug" },
        { "one.opx", "omegaplex", "GpxRun" },
        { "one.gemooy", "gemooy", "GpxRun" },
        { "one.gamelang", "gamelang", "GpxRun" },
        { "one.grawlix", "grawlix", "GpxRun" },
        { "one.b", "brainfuck", "GpxLive" },
      }) do
        local name, filetype, command = unpack(case)
        editor:open(name)
        assert(editor:value("vim.bo.filetype") == filetype, name)
        editor:until_true("(vim.lsp.semantic_tokens.get_at_pos(0, 0, 0) or {})[1]")
        editor:keys(":" .. command .. "<CR>")
        windows[Editor.window(name)] = true
      end
      assert(vim.tbl_count(windows) == 1)
      editor:noted("live mode is on")
    end,
  },
}
