-- Arguments: the method, a file that holds the body, and a file of cookies to send in turn; "-" is no file.
-- Requests are built beforehand, and there is no response() callback. The figures are printed as one line of JSON.
local ffi = require('ffi')
ffi.cdef('int usleep(unsigned int)')

-- A busy Node accepts one connection in each turn of its loop, and the wait of the last ones would be the whole p99.
-- So the first request is put off until all are in, and that time is not counted.
local PAUSE_MICROSECONDS = 50000
-- wrk copies a request that comes from request(), which is too dear for an upload. That has few connections anyway.
local LARGE_BODY = 1e6

local thread

function setup(given)
  thread = given
end

function init(args)
  wrk.method = args[1]
  if args[2] ~= '-' then
    local file = assert(io.open(args[2], 'rb'))
    wrk.body = file:read('*a')
    file:close()
    if #wrk.body > LARGE_BODY then return end
  end
  local requests, calls = {}, 0
  if args[3] == '-' then
    requests[1] = wrk.format()
  else
    for cookie in io.lines(args[3]) do
      wrk.headers['Cookie'] = cookie
      requests[#requests + 1] = wrk.format()
    end
  end
  request = function()
    calls = calls + 1
    -- The first call is only wrk's check of the request, before it connects.
    if calls == 2 then
      ffi.C.usleep(PAUSE_MICROSECONDS)
      paused = PAUSE_MICROSECONDS
    end
    return requests[calls % #requests + 1]
  end
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format(
    '{"requests":%d,"seconds":%f,"cpuSeconds":%f,"p99Milliseconds":%f,"errorStatuses":%d,"socketErrors":%d}\n',
    summary.requests, (summary.duration - (thread:get('paused') or 0)) / 1e6, os.clock(),
    latency:percentile(99) / 1e3, errors.status, errors.connect + errors.read + errors.write + errors.timeout
  ))
end
