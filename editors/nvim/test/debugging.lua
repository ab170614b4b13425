-- Debugging with the real adapter: through a stand-in for nvim-dap, or the checkout in NVIM_DAP.

local Editor = require("editor")

local INIT = ([[
  vim.opt.rtp:prepend(PLUGIN)
  vim.opt.rtp:prepend(%q)
]]):format(vim.env.NVIM_DAP or Editor.plugin .. "/test/stand-in")

local function open(editor, name, window)
  editor:open(name)
  editor:lua("require('dap').configurations[vim.bo.filetype][1].window = ...", window)
end

--- Waits until exactly this cell is marked, counted from 0 and in bytes; or none.
local function marks(editor, expected)
  Editor.eventually("the marked cell is " .. expected, function()
    return expected == editor:lua([[
      local namespace = vim.api.nvim_create_namespace("gpx.dap")
      local mark = vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true })[1]
      return mark and ("%d,%d"):format(mark[4].virt_text_win_col or mark[3], mark[2]) or "none"
    ]])
  end)
end

--- The process of each window with this title. X gives a closed window's own id to the next.
local function viewers(title)
  local search = { "xdotool", "search", "--onlyvisible", "--name", title, "getwindowpid", "%@" }
  local found = vim.system(search):wait()
  return vim.split(found.stdout, "\n", { trimempty = true })
end

return {
  {
    "a session breaks on one cell, marks it, and steps back",
    function(editor)
      open(editor, "jumps.gpx", false)
      editor:keys("G02l:GpxBreak depth == 1<CR>:GpxDebug<CR>")
      marks(editor, "2,2")
      editor:shoot("neovim-debugging")
      editor:keys(":GpxStepBack<CR>")
      marks(editor, "1,2")
      editor:keys(":GpxStepBack!<CR>")
      marks(editor, "0,0")
    end,
    init = INIT,
  },
  {
    "the stopped cell is marked after wide characters and in the padding",
    function(editor)
      editor:write("wide.gpx", "ééé1v\n\n    E")
      open(editor, "wide.gpx", false)
      editor:keys("03l:GpxBreak<CR>:GpxDebug<CR>")
      marks(editor, "6,0")
      assert(editor:value("vim.fn.col('.')") == 7)
      editor:lua("require('dap').step_into()")
      marks(editor, "7,0")
      editor:lua("require('dap').step_into()")
      marks(editor, "4,1")
    end,
    init = INIT,
  },
  {
    "an unsaved buffer is debugged from a pause at its start, and again at a restart",
    function(editor)
      open(editor, "one.b", false)
      editor:keys("cc${file}+<lt><Esc>:GpxDebug<CR>")
      marks(editor, "7,0")
      editor:keys(":GpxDebug<CR>")
      editor:noted("left of the tape's first cell")
      marks(editor, "8,0")
      editor:keys("I  <Esc>:lua require('dap').restart()<CR>")
      marks(editor, "9,0")
      assert(editor:value("vim.bo.modified"))
    end,
    init = INIT,
  },
  {
    "a wait for input is announced, and opens the console",
    function(editor)
      editor:write("echo.b", ",.")
      open(editor, "echo.b", false)
      editor:keys(":GpxDebug<CR>")
      marks(editor, "0,0")
      editor:keys(":GpxDebug<CR>")
      editor:noted("Waiting for input")
      editor:shows("dap-repl")
      marks(editor, "none")
    end,
    init = INIT,
  },
  {
    "a session's window replaces that of a Run",
    function(editor)
      editor:write("twice.gpx", "7iRE")
      open(editor, "twice.gpx", true)
      editor:keys(":GpxRun<CR>")
      local first = Editor.eventually("a Run's window", function()
        return viewers("twice.gpx")[1]
      end)
      editor:keys(":GpxDebug<CR>")
      marks(editor, "0,0")
      Editor.eventually("one window, and a new one", function()
        local all = viewers("twice.gpx")
        return #all == 1 and all[1] ~= first
      end)
      editor:lua("require('dap').terminate()")
    end,
    init = INIT,
  },
}
