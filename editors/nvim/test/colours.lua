-- The colours as they are drawn.

local Editor = require("editor")

local ROW = '010#004+D1])RX"a"XE note'

local function channels(colour)
  return { bit.rshift(colour, 16), bit.band(bit.rshift(colour, 8), 255), bit.band(colour, 255) }
end

local function luminance(colour)
  local levels = vim.tbl_map(function(channel)
    local level = channel / 255
    return level <= 0.04045 and level / 12.92 or ((level + 0.055) / 1.055) ^ 2.4
  end, channels(colour))
  return 0.2126 * levels[1] + 0.7152 * levels[2] + 0.0722 * levels[3]
end

--- WCAG's contrast ratio, from 1 to 21.
local function contrast(one, other)
  local a, b = luminance(one) + 0.05, luminance(other) + 0.05
  return math.max(a, b) / math.min(a, b)
end

local function distance(one, other)
  local a, b = channels(one), channels(other)
  return math.sqrt((a[1] - b[1]) ^ 2 + (a[2] - b[2]) ^ 2 + (a[3] - b[3]) ^ 2)
end

local function open(editor)
  editor:write("colours.gpx", ROW .. "\n")
  editor:open("colours.gpx")
  editor:until_true("(vim.lsp.semantic_tokens.get_at_pos(0, 0, 0) or {})[1]")
end

--- The colour of each cell of the row.
local function colours(editor)
  local normal = editor:value("vim.api.nvim_get_hl(0, { name = 'Normal' })")
  local function foreground(cell)
    return cell.foreground or normal.fg
  end
  return vim.tbl_map(foreground, editor:drawn(ROW)), normal
end

local TRUE_COLOUR = "vim.opt.rtp:prepend(PLUGIN); vim.o.termguicolors = true"

return {
  {
    "literals stand out in the default scheme, dark and light",
    function(editor)
      open(editor)
      for _, background in ipairs({ "dark", "light", "dark" }) do
        editor:lua("vim.o.background = ...", background)
        local cells, normal = colours(editor)
        local literal, separator = cells[1], cells[4]
        assert(contrast(literal, normal.bg) >= 4.5, "a literal is faint")
        assert(contrast(literal, separator) >= 1.5, "a separator is as strong as a literal")
        assert(contrast(separator, normal.bg) >= 2.5, "a separator is lost")
        assert(contrast(separator, normal.bg) < contrast(literal, normal.bg))
        assert(distance(literal, normal.fg) >= 80, "a literal looks like plain text")
        -- Arithmetic, stack, memory, graphics, a string, flow and a comment.
        for _, column in ipairs({ 4, 8, 9, 11, 13, 16, 19, 21 }) do
          assert(distance(literal, cells[column]) >= 80, column .. " looks like a literal")
        end
      end
    end,
    init = TRUE_COLOUR,
  },
  {
    "another scheme's colours are used, and the user's own before those",
    function(editor)
      open(editor)
      editor:lua("vim.cmd.colorscheme('habamax')")
      local number = editor:value("vim.api.nvim_get_hl(0, { name = 'Number', link = false }).fg")
      assert(colours(editor)[1] == number)
      editor:lua("vim.api.nvim_set_hl(0, 'GpxLiteral', { fg = '#123456' }); require('gpx').setup()")
      Editor.eventually("the user's colour", function()
        return colours(editor)[1] == 0x123456
      end)
    end,
    init = TRUE_COLOUR,
  },
}
