-- Completion, which must move no cell.

--- Opens the list, narrows it, and waits for an entry.
local function narrow(editor, query, shown)
  editor:keys("<C-x><C-o>")
  editor:until_true("vim.fn.pumvisible() == 1")
  editor:keys(query)
  editor:shows(shown)
end

return {
  {
    "an instruction is found by its name, and written over the blank",
    function(editor)
      editor:write("row.gpx", "7w iRE\n")
      editor:open("row.gpx")
      editor:keys("2li")
      narrow(editor, "gosub", "Jumps as G does")
      editor:shoot("neovim-completion")
      assert(not editor:screen():find("%*%*"))
      editor:keys("<C-e>")
      editor:holds("7w iRE")
      narrow(editor, "multi", "*  Multiply")
      editor:keys("<C-y>")
      editor:holds("7w*iRE")
      assert(editor:value("vim.fn.col('.')") == 4)
      narrow(editor, "zzz", "zzz")
      editor:keys("<Esc>")
      editor:holds("7w*iRE")
    end,
  },
  {
    "heading south, both cells of an instruction are written, in the padding too",
    function(editor)
      editor:write("south.gpx", ">  v\n.\n.\n   E\n")
      editor:open("south.gpx")
      editor:keys("3lji")
      narrow(editor, "gosub", "XG GOSUB")
      editor:keys("<CR>")
      editor:holds(">  v\n.  X\n.  G\n   E")
    end,
  },
  {
    "with directional typing, the name is not typed into the grid",
    function(editor)
      editor:write("south.gpx", "v...\n ...\n ...\n ...\nE...\n")
      editor:open("south.gpx")
      editor:keys(":GpxType<CR>ji")
      narrow(editor, "gosux<BS>b", "XG GOSUB")
      editor:keys("<CR>7")
      editor:holds("v...\nX...\nG...\n7...\nE...")
    end,
  },
}
