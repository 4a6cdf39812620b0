-- Edits a view as a user would, and prints what came of it as JSON.
local seen = {}

local function wait(condition)
  assert(vim.wait(90000, condition, 20), 'timed out at ' .. vim.inspect(seen))
end

local function line()
  return vim.api.nvim_get_current_line()
end

local function write(text, column)
  vim.api.nvim_buf_set_lines(0, 0, -1, false, { text })
  vim.api.nvim_win_set_cursor(0, { 1, column })
end

local function ask(method)
  local _, answer = next(vim.lsp.buf_request_sync(0, method, vim.lsp.util.make_position_params(), 90000))
  return answer.result
end

local function act(title)
  vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      if options.format_item(item):find(title, 1, true) then
        return choose(item)
      end
    end
  end
  vim.lsp.buf.code_action()
end

local function exists(file)
  return function()
    return vim.fn.filereadable(file) == 1
  end
end

local ok, problem = pcall(function()
  vim.cmd('edit views/post/view.eta')
  wait(function()
    return next(vim.lsp.buf_get_clients(0)) ~= nil
  end)

  write('é😀 <%= user.nmae %>', 17)
  wait(function()
    return #vim.diagnostic.get(0) > 0
  end)
  local finding = vim.diagnostic.get(0)[1]
  seen.marked = line():sub(finding.col + 1, finding.end_col)
  act('Change to')
  wait(function()
    return #vim.diagnostic.get(0) == 0
  end)
  seen.corrected = line()
  seen.hover = ask('textDocument/hover').contents.value
  seen.definition = vim.fn.fnamemodify(vim.uri_to_fname(ask('textDocument/definition')[1].uri), ':.')

  write('<widget:Ca ', 10)
  seen.completions = vim.tbl_map(function(item)
    return item.word
  end, vim.lsp.util.text_document_completion_list_to_complete_items(ask('textDocument/completion'), 'Car'))

  write("<%include('boxes/_new')%>", 13)
  act('Create the missing view')
  wait(exists('views/post/boxes/_new.eta'))
  vim.api.nvim_win_set_cursor(0, { 1, 0 })
  act('in the theme "day"')
  wait(exists('themes/day/views/post/view.eta'))
  vim.lsp.buf.formatting_sync(nil, 90000)
  seen.formatted = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), '\n')
end)

io.stdout:write(ok and vim.fn.json_encode(seen) or problem)
vim.cmd('qall!')
