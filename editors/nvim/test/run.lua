-- Runs every test, or those whose name holds the first argument, each in a fresh Neovim.

package.path = "test/?.lua;" .. package.path
local Editor = require("editor")

local passed, failed = 0, 0
local FILES = { "setup", "colours", "editing", "completion", "names", "running", "debugging" }
for _, file in ipairs(FILES) do
  for _, test in ipairs(require(file)) do
    local name, body = test[1], test[2]
    if name:find(arg[1] or "", 1, true) then
      local editor = Editor.start(test.init)
      local ok, problem = pcall(function()
        body(editor)
        local errors = editor:value("vim.v.errmsg")
        assert(errors == "", errors)
      end)
      io.write(ok and "ok   " or "FAIL ", name, "\n")
      if not ok then
        io.write(tostring(problem), "\n", editor:screen(), "\n")
        io.write(editor:value("vim.fn.execute('messages') .. table.concat(notes, '\\n')"), "\n")
      end
      io.flush()
      passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
      editor:stop()
    end
  end
end
io.write(("%d passed, %d failed\n"):format(passed, failed))
os.exit((failed == 0 and passed > 0) and 0 or 1)
