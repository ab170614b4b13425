-- A second Neovim, in a terminal window, driven by keys and read through its socket.

local M = {}
M.__index = M

M.plugin = vim.fn.getcwd()
M.programs = vim.json.decode(vim.fn.readblob("../programs.json"))

function M.eventually(what, ready)
  local result
  vim.wait(tonumber(vim.env.GPX_TEST_TIMEOUT or 60) * 1000, function()
    result = ready()
    return result and true or false
  end, 40)
  return result or error("never happened: " .. what, 2)
end

function M.window(title)
  return M.eventually("a window titled " .. title, function()
    return vim
      .system({ "xdotool", "search", "--onlyvisible", "--name", title })
      :wait().stdout
      :match("%d+")
  end)
end

--- `init` is the user's init.lua, in which PLUGIN is the plugin's folder.
function M.start(init)
  local self = setmetatable({ folder = vim.fn.tempname() }, M)
  vim.fn.mkdir(self.folder)
  for name, text in pairs(M.programs) do
    self:write(name, text)
  end
  self:write(
    "init.lua",
    ("local PLUGIN = %q\n%s\n"):format(M.plugin, init or "vim.opt.rtp:prepend(PLUGIN)")
  )
  local socket = self.folder .. "/socket"
  self.title = "terminal" .. vim.fs.basename(self.folder)
  local terminal =
    { "xterm", "-T", self.title, "-geometry", "100x32+0+0", "-fa", "DejaVu Sans Mono", "-fs", "11" }
  local editor = { "-e", "nvim", "-n", "-i", "NONE", "-u", "init.lua", "--listen", socket }
  local env = { LC_ALL = "C.UTF-8", COLORTERM = "truecolor" }
  for _, kind in ipairs({ "CONFIG", "DATA", "STATE", "CACHE" }) do
    env["XDG_" .. kind .. "_HOME"] = self.folder .. "/." .. kind
  end
  self.terminal = vim.system(vim.list_extend(terminal, editor), { cwd = self.folder, env = env })
  self.channel = M.eventually("Neovim listens", function()
    local connected, channel = pcall(vim.fn.sockconnect, "pipe", socket, { rpc = true })
    return connected and channel
  end)
  self:until_true("vim.v.vim_did_enter == 1")
  -- A message would otherwise wait for a key, and block every request.
  self:lua([[
    _G.notes = {}
    vim.notify = function(message) table.insert(notes, message) end
    vim.o.messagesopt = "wait:0,history:100"
  ]])
  return self
end

function M:write(name, text)
  local path = self.folder .. "/" .. name
  vim.fn.mkdir(vim.fs.dirname(path), "p")
  vim.fn.writefile(vim.split(text, "\n"), path, "b")
end

function M:lua(code, ...)
  return vim.rpcrequest(self.channel, "nvim_exec_lua", code, { ... })
end

function M:value(expression)
  return self:lua("return " .. expression)
end

function M:until_true(expression)
  M.eventually(expression, function()
    return self:value(("(%s) and true or false"):format(expression))
  end)
end

function M:keys(keys)
  vim.rpcrequest(self.channel, "nvim_input", keys)
end

function M:open(name)
  self:lua("vim.cmd.edit({ ..., bang = true })", name)
  self:until_true("vim.lsp.get_clients({ bufnr = 0 })[1]")
end

function M:screen()
  return self:lua([[
    vim.cmd.redraw()
    local rows = {}
    for row = 1, vim.o.lines do
      local cells = {}
      for column = 1, vim.o.columns do
        cells[column] = vim.fn.screenstring(row, column)
      end
      rows[row] = table.concat(cells):gsub(" +$", "")
    end
    return table.concat(rows, "\n")
  ]])
end

--- How each character of some text on the screen is drawn.
function M:drawn(text)
  local rows = vim.split(self:screen(), "\n")
  local row = assert(vim.iter(ipairs(rows)):find(function(_, shown)
    return shown:find(text, 1, true)
  end), text)
  local column = vim.fn.strchars(rows[row]:sub(1, rows[row]:find(text, 1, true) - 1))
  local cells = {}
  for index = 1, #text do
    cells[index] = vim.rpcrequest(self.channel, "nvim__inspect_cell", 1, row - 1, column + index - 1)[2]
  end
  return cells
end

function M:shows(text)
  M.eventually("the screen shows " .. text, function()
    return self:screen():find(text, 1, true)
  end)
end

--- Trailing blanks aside.
function M:holds(text)
  M.eventually("the buffer holds\n" .. text, function()
    return self
      :value("table.concat(vim.fn.getline(1, '$'), '\\n')")
      :gsub(" +\n", "\n")
      :gsub("%s+$", "") == text
  end)
end

function M:noted(text)
  self:until_true(("table.concat(notes):find(%q, 1, true)"):format(text))
end

function M:shoot(name)
  -- The terminal paints a moment after Neovim has drawn.
  vim.wait(500)
  local file = vim.env.SCREENSHOTS .. "/" .. name .. ".png"
  assert(
    vim.system({ "import", "-window", M.window(self.title), "PNG8:" .. file }):wait().code == 0
  )
end

function M:stop()
  pcall(vim.rpcnotify, self.channel, "nvim_input", "<C-\\><C-n>:qall!<CR>")
  self.terminal:wait(5000)
end

return M
