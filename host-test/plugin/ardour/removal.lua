-- Removes a convolver at several moments after it has begun to build a filter.
--   SCRIPTS=. SESSION=/new/folder PLUGIN=uri PRESET=label ardour7-lua removal.lua
local shared = dofile(os.getenv("SCRIPTS") .. "/track.lua")
local session, track = shared.create()

for _, frames in ipairs({ 0, 2048, 9600 }) do
    local plugin = shared.insert(session, track)
    shared.let_play(4800)
    ARDOUR.LuaAPI.set_processor_param(plugin, (shared.control(plugin, "Minimum phase")), 1)
    shared.let_play(frames)
    track:remove_processor(plugin, nil, false)
    plugin = nil
    collectgarbage()
    collectgarbage()
    shared.let_play(24000)
end
track = nil
shared.finish()
