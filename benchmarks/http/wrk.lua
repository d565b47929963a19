-- Arguments: the method, a file that holds the body, and a file of cookies to send in turn; "-" is no file.
-- Requests are built beforehand, and there is no response() callback. The figures are printed as one line of JSON.
function init(args)
  wrk.method = args[1]
  if args[2] ~= '-' then
    local file = assert(io.open(args[2], 'rb'))
    wrk.body = file:read('*a')
    file:close()
  end
  if args[3] ~= '-' then
    local requests, turn = {}, 0
    for cookie in io.lines(args[3]) do
      wrk.headers['Cookie'] = cookie
      requests[#requests + 1] = wrk.format()
    end
    request = function()
      turn = turn % #requests + 1
      return requests[turn]
    end
  end
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format(
    '{"requests":%d,"seconds":%f,"cpuSeconds":%f,"p99Milliseconds":%f,"errorStatuses":%d,"socketErrors":%d}\n',
    summary.requests, summary.duration / 1e6, os.clock(), latency:percentile(99) / 1e3, errors.status,
    errors.connect + errors.read + errors.write + errors.timeout
  ))
end
