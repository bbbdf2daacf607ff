-- Bounces an equaliser six times, as Bounce1 to Bounce6. Its first band's gain steps between 0 and
-- -24 dB every 12000 frames.
--   SCRIPTS=. SESSION=/new/folder PLUGIN=uri PRESET=label ardour7-lua automation.lua
local shared = dofile(os.getenv("SCRIPTS") .. "/track.lua")
local session, track = shared.create()
local step, steps = 12000, 10
shared.record(session, track, step * steps)

local plugin = shared.insert(session, track)
local number, port = shared.control(plugin, "Gain 1")
local _, curve = ARDOUR.LuaAPI.plugin_automation(plugin, number)
for index = 0, steps - 1 do
    local gain = index % 2 == 0 and 0 or -24
    curve:add(Temporal.timepos_t(index * step), gain, false, false)
    curve:add(Temporal.timepos_t((index + 1) * step - 10), gain, false, false)
end
local parameter = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, port)
plugin:to_automatable():automation_control(parameter, false):set_automation_state(ARDOUR.AutoState.Play)

for take = 1, 6 do
    shared.let_play(take % 2 * 4800)
    track:bounce_range(0, step * steps, ARDOUR.InterThreadInfo(), plugin, true, "Bounce" .. take)
end
session:save_state("", false, false, false, false, false)
track, plugin, curve = nil, nil, nil
shared.finish()
