-- Names, jumps that follow edits, and the listing.

local Editor = require("editor")

--- The text that the listing has lit in a window.
local function lit(editor, window)
  return editor:lua(
    [[
      local buffer = vim.fn.winbufnr(...)
      local marks = vim.api.nvim_buf_get_extmarks(buffer, require("gpx.listing").namespace, 0, -1, { details = true })
      return vim.iter(marks):map(function(mark)
        return vim.api.nvim_buf_get_text(buffer, mark[2], mark[3], mark[4].end_row, mark[4].end_col, {})[1]
      end):join("|")
    ]],
    window
  )
end

local function lights(editor, window, pattern)
  Editor.eventually(("window %d lights %s"):format(window, pattern), function()
    return lit(editor, window):find(pattern)
  end)
end

local function stale(editor)
  editor:until_true("vim.iter(vim.diagnostic.get(0)):any(function(one) return one.code == 'stale-jump' end)")
end

return {
  {
    "a subroutine is renamed from its call, and found by its name",
    function(editor)
      editor:write("gpx.toml", "")
      editor:open("named.gpx")
      editor:shows("call square")
      editor:keys("6lgrn")
      editor:shows("New Name: square")
      editor:keys("<C-u>power<CR>")
      editor:holds("7#3#0XGiRE\n\npower:\nw*Xg")
      editor:shows("call power")
      editor:write("closed.gpx", Editor.programs["named.gpx"])
      editor:keys(":lua vim.lsp.buf.workspace_symbol('squ')<CR>")
      editor:shows("closed.gpx|4 col 1")
    end,
  },
  {
    "jumps are repaired after a typed newline, by the quick-fix and on saving",
    function(editor)
      editor:open("named.gpx")
      editor:shows("call square")
      editor:keys("jo<Esc>")
      stale(editor)
      editor:keys(":write<CR>gg06lgra")
      editor:shows("Repair all stale jumps")
      editor:keys(editor:screen():match("(%d+): Repair all") .. "<CR>")
      editor:holds("7#4#0XGiRE\n\n\nsquare:\nw*Xg")
      assert(vim.fn.readfile(editor.folder .. "/named.gpx")[1] == "7#3#0XGiRE")
      editor:lua("require('gpx').setup({ repair_on_save = true })")
      editor:keys("jo<Esc>")
      stale(editor)
      editor:keys(":write<CR>")
      Editor.eventually("the file is repaired", function()
        return vim.fn.readfile(editor.folder .. "/named.gpx")[1] == "7#5#0XGiRE"
      end)
    end,
  },
  {
    "a name is completed to its call",
    function(editor)
      editor:write("call.gpx", "7#         iRE\n\nsquare:\nw*Xg\n")
      editor:open("call.gpx")
      editor:keys("2li<C-x><C-o>")
      editor:until_true("vim.fn.pumvisible() == 1")
      editor:keys("square")
      editor:shows("7#square")
      editor:keys("<C-y>")
      editor:holds("7#03#00XG  iRE\n\nsquare:\nw*Xg")
    end,
  },
  {
    "the listing follows edits, and each cursor lights its place in the other window",
    function(editor)
      editor:open("named.gpx")
      editor:keys(":GpxListing<CR>")
      editor:shows("square(7)")
      editor:keys("r9")
      editor:shows("square(9)")
      editor:keys("4G0l")
      lights(editor, 2, "%*")
      editor:shoot("neovim-listing")
      editor:keys("<C-w>lgg/square(9)<CR>")
      lights(editor, 1, "XG")
      assert(lit(editor, 2) == "")
      editor:keys("<CR>")
      editor:until_true("vim.bo.filetype == 'gammaplex' and vim.fn.line('.') == 1")
      editor:keys(":GpxListing<CR>")
      editor:until_true("vim.fn.winnr('$') == 1")
      assert(lit(editor, 1) == "")
    end,
  },
}
