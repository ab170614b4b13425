-- Running, with the real viewer.

local Editor = require("editor")

return {
  {
    "without a display, the error says what to do",
    function(editor)
      editor:lua("vim.env.DISPLAY, vim.env.WAYLAND_DISPLAY = nil, nil")
      editor:open("one.GPX")
      editor:keys(":GpxRun<CR>")
      local advice = Editor.eventually("the advice", function()
        return editor:value("table.concat(notes)"):match("no display.*`(gpx%-run .-)`")
      end)
      local command = vim.split((advice:gsub("FILE", "one.GPX")), " ")
      assert(vim.system(command, { cwd = editor.folder }):wait().code == 0)
      assert(vim.uv.fs_stat(editor.folder .. "/out.png"))
    end,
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
