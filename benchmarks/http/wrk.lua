-- Arguments: the method, and a file that holds the body. The request is built once, and there is no response()
-- callback, so no Lua runs under load. The figures are printed as one line of JSON.
function init(args)
  wrk.method = args[1]
  if args[2] then
    local file = assert(io.open(args[2], 'rb'))
    wrk.body = file:read('*a')
    file:close()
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
