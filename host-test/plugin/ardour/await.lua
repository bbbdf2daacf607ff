-- Returns a function that waits for a condition, however busy the machine is.
return function(what, condition)
    for _ = 1, 6000 do
        if condition() then
            return
        end
        sleep(0.02)
    end
    error("gave up waiting for " .. what)
end
