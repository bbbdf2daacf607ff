-- Makes a session in headless Ardour: a stereo track of recorded noise, with a plugin on it,
-- and a bounce of it. With DELAYED set, the plugin must report a latency.
--   SCRIPTS=. SESSION=/new/folder PLUGIN=uri PRESET=label ardour7-lua session.lua
local await = dofile(os.getenv("SCRIPTS") .. "/await.lua")
local shared = dofile(os.getenv("SCRIPTS") .. "/track.lua")
local session, track = shared.create()
shared.record(session, track, 120000)

local plugin = shared.insert(session, track)
if os.getenv("DELAYED") then
    await("a latency", function() return plugin:to_insert():signal_latency() > 0 end)
end
sleep(0.3)
-- A bounce runs at full speed in long blocks, and does not tell the plugin.
track:bounce_range(0, 120000, ARDOUR.InterThreadInfo(), plugin, true, "Bounce")
session:save_state("", false, false, false, false, false)
track, plugin = nil, nil
shared.finish()
