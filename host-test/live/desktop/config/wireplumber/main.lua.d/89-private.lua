-- No hardware, and nothing that needs D-Bus.
alsa_monitor.enable = function() end
v4l2_monitor.enable = function() end
libcamera_monitor.enable = function() end
default_access.properties["enable-flatpak-portal"] = false
