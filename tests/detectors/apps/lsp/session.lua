-- A writer's session in Neovim. What is seen along the way is saved as JSON, for the test to judge.
local seen = {}

local function wait_for(count)
  assert(vim.wait(300000, function() return #vim.diagnostic.get(0) == count end, 50), "no answer")
  local found = vim.diagnostic.get(0)
  table.sort(found, function(a, b) return a.lnum < b.lnum end)
  return found
end

local function choose(diagnostic, title)
  vim.api.nvim_win_set_cursor(0, { diagnostic.lnum + 1, diagnostic.col })
  vim.ui.select = function(items, options, on_choice)
    for _, item in ipairs(items) do
      if options.format_item(item):find(title, 1, true) then return on_choice(item) end
    end
  end
  vim.lsp.buf.code_action()
end

local ok, failure = pcall(function()
  local config = { name = "ngramdb", cmd = vim.json.decode(vim.env.SERVER), root_dir = "." }
  vim.lsp.buf_attach_client(0, (vim.lsp.start or vim.lsp.start_client)(config))
  local first = wait_for(1)[1]
  seen.marked = vim.fn.getline(first.lnum + 1):sub(first.col + 1, first.end_col)
  seen.message = first.message
  choose(first, "“goes”")
  wait_for(0)

  vim.api.nvim_buf_set_lines(0, -1, -1, true, { "", "They likes it." })
  choose(wait_for(1)[1], "to my words")
  wait_for(0)
  vim.cmd("write")
end)
seen.failure = not ok and tostring(failure) or nil
vim.fn.writefile({ vim.json.encode(seen) }, "seen.json")
vim.cmd("quitall!")
