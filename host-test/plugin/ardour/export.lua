-- Reopens that session and exports it to export.wav in its folder. Ardour must have float.format
-- and float.preset among its export settings.
--   SCRIPTS=. SESSION=/folder ardour7-lua export.lua
--
-- Ardour's own export tool does not wait for the session to settle, and on a busy machine it can
-- deadlock with the butler thread.
local await = dofile(os.getenv("SCRIPTS") .. "/await.lua")

AudioEngine:set_backend("None (Dummy)", "", "")
local session = load_session(os.getenv("SESSION"), "null")
local latency = session:route_by_name("noise"):nth_plugin(0):to_insert():signal_latency()
assert(latency > 0 or not os.getenv("DELAYED"), "the plugin has no latency after reopening")
local start = AudioEngine:processed_samples()
await("the session to settle", function()
    return session:worst_route_latency() >= latency and AudioEngine:processed_samples() > start + 48000
end)

local export = session:simple_export()
export:set_name("export")
export:set_folder(os.getenv("SESSION"))
export:set_range(0, 120000)
assert(export:set_preset("f1000000-0000-4000-8000-000000000001") and export:check_outputs())
assert(export:run_export())
print("Finished.")
close_session()
