-- Installing the plugin, and what it does to a buffer before any key is pressed.

local Editor = require("editor")

return {
  {
    "a plugin manager can add the folder after startup",
    function(editor)
      editor:lua("vim.opt.rtp:append(...); require('gpx').setup({ hints = false })", Editor.plugin)
      editor:open("jumps.gpx")
      assert(editor:value("vim.fn.exists(':GpxRun')") == 2)
      assert(not editor:value("vim.lsp.inlay_hint.is_enabled({ bufnr = 0 })"))
    end,
    init = "",
  },
  {
    "a GPS track is left to XML",
    function(editor)
      editor:lua("vim.cmd.edit('walk.gpx')")
      assert(editor:value("vim.bo.filetype") == "xml")
      assert(editor:value("#vim.lsp.get_clients({ _uninitialized = true })") == 0)
    end,
  },
  {
    "plain Befunge is left alone, and brainfuck with its extension is not",
    function(editor)
      editor:lua("vim.cmd.edit('funge.bf')")
      assert(editor:value("vim.bo.filetype") == "befunge")
      assert(editor:value("#vim.lsp.get_clients({ _uninitialized = true })") == 0)
      editor:open("tape.bf")
      assert(editor:value("vim.bo.filetype") == "brainfuck")
    end,
  },
  {
    "the user's settings do not damage a grid",
    function(editor)
      editor:write(".editorconfig", "[*]\ntrim_trailing_whitespace = true\nindent_style = tab\n")
      editor:open("corner.gpx")
      editor:keys("Go  1 2 3 4 5 6<Tab><CR>E<Esc>:write<CR>")
      editor:until_true("not vim.bo.modified and vim.fn.line('$') == 5")
      local saved = vim.fn.readblob(editor.folder .. "/corner.gpx")
      assert(saved == Editor.programs["corner.gpx"] .. "  1 2 3 4 5 6 \nE\n", saved)
      assert(not editor:value("vim.wo.wrap"))
      editor:lua("vim.cmd.edit('walk.gpx')")
      assert(editor:value("vim.wo.wrap and vim.wo.virtualedit == ''"))
    end,
    init = "vim.opt.rtp:prepend(PLUGIN); vim.o.textwidth = 8; vim.o.smartindent = true",
  },
  {
    "checkhealth finds the commands, and help has every command",
    function(editor)
      editor:keys(":checkhealth gpx<CR>")
      for _, command in ipairs({ "gpx-lsp", "gpx-viewer", "gpx-dap" }) do
        editor:shows("OK " .. command)
      end
      editor:lua([[
        for name in pairs(vim.api.nvim_get_commands({})) do
          if name:find("^Gpx") then
            assert(vim.list_contains(vim.fn.getcompletion(":" .. name, "help"), ":" .. name), name)
          end
        end
      ]])
      editor:keys(":help :GpxRunFromHere<CR>")
      editor:shows("Run from the cursor")
    end,
  },
  {
    "a missing server is explained, and leaves syntax colours",
    function(editor)
      for name in pairs(Editor.programs) do
        editor:lua("vim.cmd.edit(...)", name)
        assert(name == "funge.bf" or editor:value("vim.b.current_syntax == vim.bo.filetype"), name)
      end
      editor:lua("vim.cmd.edit('jumps.gpx')")
      assert(editor:value("vim.fn.synIDattr(vim.fn.synID(1, 4, 1), 'name')") == "gammaplexJump")
      editor:noted("gpx-lsp was not found")
      editor:keys(":GpxRun<CR>")
      editor:noted("gpx-lsp is not running")
      editor:keys(":checkhealth gpx<CR>")
      editor:shows("ERROR no-such-server was not found")
    end,
    init = "vim.opt.rtp:prepend(PLUGIN); vim.lsp.config('gpx', { cmd = { 'no-such-server' } })",
  },
}
