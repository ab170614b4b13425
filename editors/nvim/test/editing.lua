-- Reading and changing a grid.

local Editor = require("editor")

local CUSTOMISED = [[
  vim.opt.rtp:prepend(PLUGIN)
  vim.o.termguicolors, vim.o.number, vim.o.background = true, true, "dark"
  vim.o.statusline = " %t %m%=%{v:lua.require'gpx'.status()} "
  vim.cmd.colorscheme("habamax")
  vim.cmd.highlight("link @markup.raw String")
  vim.diagnostic.config({ virtual_text = true })
]]

return {
  {
    "diagnostics appear, and go with a quick-fix",
    function(editor)
      editor:open("faulty.gpx")
      editor:until_true("vim.diagnostic.get(0)[1]")
      assert(editor:value("vim.diagnostic.get(0)[1].code") == "merged-literals")
      editor:keys("lgra")
      editor:shows("1: Separate the numbers")
      editor:keys("1<CR>")
      editor:holds("1#2+iRE")
      editor:until_true(
        "not vim.iter(vim.diagnostic.get(0)):any(function(d) return d.code == 'merged-literals' end)"
      )
    end,
  },
  {
    "hover shows, and a jump is followed",
    function(editor)
      editor:open("jumps.gpx")
      editor:shows("2#0XG1#03G call 0,2  goto 3,1")
      editor:keys("09lK")
      editor:shows("GOTO")
      editor:keys("<C-]>")
      editor:shows("3,1 →")
      assert(vim.deep_equal(editor:value("vim.api.nvim_win_get_cursor(0)"), { 2, 3 }))
    end,
    init = CUSTOMISED,
  },
  {
    "rows and columns come and go with the jumps rewritten, or the refusal is explained",
    function(editor)
      editor:open("jumps.gpx")
      editor:keys("2G:GpxInsertRow<CR>")
      editor:holds("3#0XG2#03G\n\n   RE\n7iDXg")
      editor:keys("2G:GpxDeleteRow<CR>")
      editor:holds("2#0XG1#03G\n   RE\n7iDXg")
      editor:keys("gg0l:GpxInsertColumn<CR>")
      editor:holds("2 #0XG1#04G\n    RE\n7 iDXg")
      editor:keys("gg0l:GpxDeleteColumn<CR>G:GpxDeleteRow<CR>")
      editor:noted("Cannot delete the row")
      editor:holds("2#0XG1#03G\n   RE\n7iDXg")
    end,
  },
  {
    "a block is moved, and a jump pointed at a mark",
    function(editor)
      editor:open("jumps.gpx")
      editor:keys("2G03l<C-v>l:GpxMoveBlock right 2<CR>")
      editor:holds("2#0XG1#05G\n     RE\n7iDXg")
      editor:keys("2G06lmagg09l:GpxPointJump 'a<CR>")
      editor:holds("2#0XG1#06G\n     RE\n7iDXg")
      editor:keys(":GpxPointJump 5,1<CR>:GpxPointJump nowhere<CR>")
      editor:noted("name the place")
      editor:holds("2#0XG1#05G\n     RE\n7iDXg")
    end,
  },
  {
    "text is typed round corners, erased, and undone a stretch at a time",
    function(editor)
      editor:open("corner.gpx")
      editor:keys(":GpxType<CR>li12vé<BS>3<lt>iRE")
      editor:holds("@12v\n   3\nERi<")
      editor:shows("typing ←")
      editor:keys("<Esc>u")
      editor:holds("@12v\n   3\n   <")
      editor:keys("u")
      editor:holds("@12v")
      editor:keys("u")
      editor:holds("@")
      editor:keys(":GpxType<CR>gg0iv1<Esc>")
      editor:holds("v1@")
    end,
    init = CUSTOMISED,
  },
  {
    "a register is pasted as a rectangle",
    function(editor)
      editor:open("jumps.gpx")
      editor:lua("vim.fn.setreg('a', { 'ab', 'cd' }, 'b')")
      editor:keys("2G07l:GpxPaste a<CR>")
      editor:holds("2#0XG1#03G\n   RE  ab\n7iDXg  cd")
    end,
  },
  {
    "arrows cover blanks and padding, and move no cell",
    function(editor)
      editor:write("paths.gpx", "@  v\né\n\n   >  E\n")
      editor:open("paths.gpx")
      editor:shows("\né  ↓\n   ↓\n   >→→E")
      editor:keys(":GpxArrows<CR>")
      editor:shows("\né\n\n   >  E")
    end,
    init = "vim.opt.rtp:prepend(PLUGIN); vim.diagnostic.config({ signs = false })",
  },
  {
    "an example is traced, coloured and explained",
    function(editor)
      editor:open(Editor.plugin .. "/../../examples/burning-ship.gpx")
      editor:until_true(
        "vim.lsp.semantic_tokens.get_at_pos(0, vim.fn.search('XG') - 1, vim.fn.col('.') - 1)[1]"
      )
      editor:keys("G$FH:lua vim.lsp.buf.hover({ anchor_bias = 'below' })<CR>:<Esc>")
      editor:shows("HSV")
      editor:shoot("neovim")
    end,
    init = CUSTOMISED,
  },
}
