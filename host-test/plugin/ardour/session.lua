-- Makes a session in headless Ardour: a stereo track of recorded noise, with a plugin on it,
-- and a bounce of it. With DELAYED set, the plugin must report a latency.
--   SCRIPTS=. SESSION=/new/folder PLUGIN=uri PRESET=label ardour7-lua session.lua
local user = ARDOUR.TransportRequestSource.TRS_UI
local await = dofile(os.getenv("SCRIPTS") .. "/await.lua")

local function record(session, track, frames)
    track:rec_enable_control():set_value(1, PBD.GroupControlDisposition.NoGroup)
    await("the track to arm", function() return track:rec_enable_control():get_value() > 0 end)
    session:maybe_enable_record()
    session:request_roll(user)
    await("the recording", function() return session:transport_sample() > frames end)
    session:request_stop(false, false, user)
    await("the region", function() return track:playlist():n_regions() > 0 end)
    track:rec_enable_control():set_value(0, PBD.GroupControlDisposition.NoGroup)
    await("the track to disarm", function() return track:rec_enable_control():get_value() == 0 end)

    -- With no fades, the plugin hears exactly what is in the recorded files.
    for region in track:playlist():region_list():iter() do
        region:to_audioregion():set_fade_in_active(false)
        region:to_audioregion():set_fade_out_active(false)
    end
end

AudioEngine:set_backend("None (Dummy)", "", ""):set_device_name("Uniform White Noise")
local session = create_session(os.getenv("SESSION"), "null", 48000)
local last = ARDOUR.PresentationInfo.max_order
local track = session:new_audio_track(2, 2, nil, 1, "noise", last, ARDOUR.TrackMode.Normal, true):front()
record(session, track, 120000)

local plugin = ARDOUR.LuaAPI.new_plugin(session, os.getenv("PLUGIN"), ARDOUR.PluginType.LV2, os.getenv("PRESET"))
assert(not plugin:isnil(), "Ardour did not load the plugin")
track:add_processor_by_index(plugin, 0, nil, true)
if os.getenv("DELAYED") then
    await("a latency", function() return plugin:to_insert():signal_latency() > 0 end)
end
sleep(0.3)
-- A bounce runs at full speed in long blocks, and does not tell the plugin.
track:bounce_range(0, 120000, ARDOUR.InterThreadInfo(), plugin, true, "Bounce")
session:save_state("", false, false, false, false, false)
print("Finished.")
close_session()
