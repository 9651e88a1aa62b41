-- Uses Neovim's own LSP commands on main.py, and prints as JSON what a user would see.
local seen = {}

local function wait(what, holds)
  assert(vim.wait(30000, holds, 20), 'timed out waiting for ' .. what)
end

local function line(number)
  return vim.api.nvim_buf_get_lines(0, number - 1, number, true)[1]
end

local function run()
  wait('a diagnostic', function() return #vim.diagnostic.get(0) > 0 end)
  local diagnostic = vim.diagnostic.get(0)[1]
  seen.message = diagnostic.message
  seen.underlined = line(diagnostic.lnum + 1):sub(diagnostic.col + 1, diagnostic.end_col)

  vim.api.nvim_win_set_cursor(0, { diagnostic.lnum + 1, diagnostic.col + 2 })
  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  vim.lsp.buf.code_action()
  wait('the fix', function() return #vim.diagnostic.get(0) == 0 end)
  seen.fixed = line(3)

  vim.lsp.buf.hover()
  wait('the hover', function() return #vim.api.nvim_list_wins() > 1 end)
  local float = vim.api.nvim_list_wins()[2]
  seen.hover = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(float), 0, -1, true), '\n')
  vim.api.nvim_win_close(float, true)

  vim.lsp.buf.rename('amount')
  wait('the rename', function() return line(3):find('amount') ~= nil end)
  vim.cmd('silent wall')

  -- The menu opens only in Insert mode, which goes on after this script has returned.
  vim.api.nvim_input('Goorder["sh<C-x><C-o>')
end

local function finish(failure)
  seen.failure = failure
  io.stdout:write(vim.fn.json_encode(seen))
  vim.cmd('qall!')
end

vim.api.nvim_create_autocmd({ 'TextChangedI', 'TextChangedP', 'CompleteDone' }, {
  callback = function()
    if not line(vim.fn.line('.')):find('ship') then return end
    seen.completed = line(vim.fn.line('.'))
    finish()
  end,
})

local ok, failure = pcall(run)
if not ok then finish(failure) end
vim.defer_fn(function() finish('timed out waiting for the completion') end, 30000)
