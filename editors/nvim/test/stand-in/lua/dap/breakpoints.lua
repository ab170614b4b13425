-- The stand-in's breakpoints, by buffer.

local M = { all = {} }

function M.get()
  return M.all
end

return M
