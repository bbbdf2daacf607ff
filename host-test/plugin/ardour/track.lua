-- What the scripts that make a session share.
local await = dofile(os.getenv("SCRIPTS") .. "/await.lua")
local user = ARDOUR.TransportRequestSource.TRS_UI
local shared = {}

-- A new session in SESSION, and its one stereo track, whose input is noise.
function shared.create()
    AudioEngine:set_backend("None (Dummy)", "", ""):set_device_name("Uniform White Noise")
    local session = create_session(os.getenv("SESSION"), "null", 48000)
    local last = ARDOUR.PresentationInfo.max_order
    shared.tracks = session:new_audio_track(2, 2, nil, 1, "noise", last, ARDOUR.TrackMode.Normal, true)
    return session, shared.tracks:front()
end

function shared.record(session, track, frames)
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

-- Puts PLUGIN on the track, with PRESET.
function shared.insert(session, track)
    local plugin = ARDOUR.LuaAPI.new_plugin(session, os.getenv("PLUGIN"), ARDOUR.PluginType.LV2, os.getenv("PRESET"))
    assert(not plugin:isnil(), "Ardour did not load the plugin")
    track:add_processor_by_index(plugin, 0, nil, true)
    -- A matrix widens the track, whose panner would then spread each output over the others.
    if track:n_outputs():n_audio() > 2 then
        track:panner_shell():set_bypassed(true)
    end
    return plugin
end

-- Returns a control's number among the controls, and its port.
function shared.control(plugin, label)
    local instance = plugin:to_insert():plugin(0)
    for number = 0, instance:parameter_count() - 1 do
        local port = instance:nth_parameter(number, false)
        if instance:parameter_label(port) == label then
            return number, port
        end
    end
    error("there is no control called " .. label)
end

function shared.let_play(frames)
    local start = AudioEngine:processed_samples()
    await("the engine to run", function() return AudioEngine:processed_samples() > start + frames end)
end

-- The caller must let go of the track first: one that outlives Ardour's engine crashes it at exit.
function shared.finish()
    shared.tracks = nil
    collectgarbage()
    collectgarbage()
    print("Finished.")
    close_session()
end

return shared
