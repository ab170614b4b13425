-- Requests to gpx-lsp, and positions as it counts them.

local M = {}

--- How long a command waits for the server, in milliseconds.
local TIMEOUT = 10000

--- The server's command, unless the user starts it with a function.
---@return string?
function M.program()
  local configs = vim.lsp.config --[[@as table<string, vim.lsp.Config?>]]
  local command = (configs.gpx or {}).cmd
  return type(command) == "table" and command[1] or nil
end

--- Another of gpx's commands: the one beside the server, else whatever PATH has.
---@param name string
---@return string
function M.sibling(name)
  local path = vim.fn.exepath(M.program() or "")
  local beside = path ~= "" and vim.fn.exepath(vim.fs.joinpath(vim.fs.dirname(path), name)) or ""
  return beside ~= "" and beside or name
end

---@param buffer integer
---@return vim.lsp.Client?
function M.client(buffer)
  return vim.lsp.get_clients({ name = "gpx", bufnr = buffer })[1]
end

---@param message string
function M.warn(message)
  vim.notify("gpx: " .. message, vim.log.levels.WARN)
end

--- The current buffer's server; or nothing, and the user has been told why.
---@return vim.lsp.Client?
function M.require()
  local buffer = vim.api.nvim_get_current_buf()
  if not vim.list_contains(require("gpx.filetype").all, vim.bo.filetype) then
    M.warn("this buffer holds no program; set 'filetype' if it does")
    return nil
  end
  -- A command right after `:edit` comes before the server has answered.
  vim.wait(TIMEOUT, function()
    return M.client(buffer) ~= nil
      or #vim.lsp.get_clients({ name = "gpx", _uninitialized = true }) == 0
  end, 10)
  local client = M.client(buffer)
  if not client then
    M.warn("gpx-lsp is not running; see :checkhealth gpx")
  end
  return client
end

--- What the server's columns count.
---@param client vim.lsp.Client
---@return "utf-8"|"utf-16"|"utf-32"
function M.encoding(client)
  return client.offset_encoding --[[@as "utf-8"|"utf-16"|"utf-32"]]
end

--- A place as `getpos()` gives it. One beyond a line's end is a cell of the grid's padding.
---@param client vim.lsp.Client
---@param mark string
---@return lsp.Position
function M.position(client, mark)
  local _, line, column, beyond = unpack(vim.fn.getpos(mark))
  local text = vim.fn.getline(line or 1) --[[@as string]]
  local character =
    vim.str_utfindex(text, M.encoding(client), math.min((column or 1) - 1, #text), false)
  return { line = (line or 1) - 1, character = character + (beyond or 0) }
end

--- A position's byte in its line, and how many cells beyond the line's end it lies.
---@param client vim.lsp.Client
---@param text string
---@param position lsp.Position
---@return integer byte
---@return integer beyond
function M.column(client, text, position)
  local length = vim.str_utfindex(text, M.encoding(client))
  local byte = vim.str_byteindex(text, M.encoding(client), math.min(position.character, length))
  return byte, math.max(0, position.character - length)
end

--- Asks about the current buffer and waits. Tells the user why if there is no answer.
---@param client vim.lsp.Client
---@param method string
---@param params table
---@return any
function M.ask(client, method, params)
  params.textDocument = vim.lsp.util.make_text_document_params(0)
  local response = client:request_sync(method, params, TIMEOUT, vim.api.nvim_get_current_buf())
  if not response or response.err then
    M.warn(response and response.err and response.err.message or "gpx-lsp did not answer")
  end
  return response and response.result
end

--- Asks without waiting, and passes the answer on unless the buffer has changed since.
---@param buffer integer
---@param method string
---@param params table
---@param use fun(result: any)
function M.watch(buffer, method, params, use)
  local client, tick = M.client(buffer), vim.b[buffer].changedtick
  params.textDocument = vim.lsp.util.make_text_document_params(buffer)
  if client then
    client:request(method, params, function(problem, result)
      if
        not problem
        and vim.api.nvim_buf_is_loaded(buffer)
        and vim.b[buffer].changedtick == tick
      then
        use(result)
      end
    end, buffer)
  end
end

return M
