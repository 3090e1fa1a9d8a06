-- Makes the same three triples as with_c.c, through LuaJIT's foreign-function
-- interface, which reads the declarations from the header itself.
--
--   luajit with_ffi.lua PATH/primeap/primeap.h PATH/libprimeap.so

local ffi = require("ffi")

local header = assert(io.open(arg[1])):read("*a")
ffi.cdef((header:gsub("#ifdef __cplusplus.-#endif", ""):gsub("\n#[^\n]*", "")))
local primeap = ffi.load(arg[2])
local HEAD = ffi.cast("size_t", -1LL)

local context = ffi.gc(primeap.primeap_context_new(), primeap.primeap_context_free)

-- Gives call() a place for a handle of this kind, and returns the handle.
local function make(kind, call)
  local place = ffi.new("primeap_" .. kind .. "*[1]")
  if call(place) ~= "PRIMEAP_OK" then
    error(ffi.string(primeap.primeap_error_message(context)))
  end
  return ffi.gc(place[0], primeap["primeap_" .. kind .. "_free"])
end

local function text(answer, row, name)
  local size = primeap.primeap_table_text(answer, row, name, nil, 0)
  if size == 0 then return nil end
  local buffer = ffi.new("char[?]", size)
  primeap.primeap_table_text(answer, row, name, buffer, size)
  return ffi.string(buffer)
end

local plan = make("plan", function(place)
  local parameters = ffi.new("const char*[3]", "q_bits", "62", nil)
  return primeap.primeap_plan_new(context, parameters, place)
end)
local results = make("table", function(place)
  return primeap.primeap_generate(context, plan, "job-1", 0, 0, 3, place)
end)

for row = 0, 2 do
  local p, q = text(results, row, "p"), text(results, row, "q")
  print(q and p .. " " .. q .. " " .. text(results, row, "omega") or "FAIL")
end
local failure = text(primeap.primeap_plan_table(plan), HEAD, "failure.at_most")
print(("chance of FAIL: %g"):format(tonumber(failure)))
