# shellcheck shell=bash
# For scripts that need a PipeWire desktop of their own, with the one output Speakers. It touches no
# sound card. Sourcing this makes the folder $scratch, and ends all children when the script ends.
set -euo pipefail

scratch=$(mktemp -d)
children=()
cp -r "$(dirname "${BASH_SOURCE[0]}")/config" "$scratch/config"
unset DISPLAY PIPEWIRE_CONFIG_DIR PIPEWIRE_NODE
export HOME=$scratch XDG_RUNTIME_DIR=$scratch XDG_STATE_HOME=$scratch XDG_CONFIG_HOME=$scratch/config \
    PIPEWIRE_RUNTIME_DIR=$scratch PIPEWIRE_REMOTE=$scratch/pipewire-0 LC_ALL=C \
    DBUS_SESSION_BUS_ADDRESS=unix:path=$scratch/no-bus DBUS_SYSTEM_BUS_ADDRESS=unix:path=$scratch/no-bus

# start COMMAND...: in the background, with its id in $!. It cannot outlive the script.
start() {
    setpriv --pdeathsig KILL "$@" </dev/null >>"$scratch/log" 2>&1 &
    children+=($!)
}

# stop ID...
stop() {
    kill "$@" 2>/dev/null || true
    wait "$@" 2>/dev/null || true
}

# await PATTERN COMMAND...: until the command prints a line that matches.
await() {
    local end=$((SECONDS + 30))
    until grep -q -- "$1" <<<"$("${@:2}" 2>/dev/null)"; do
        if ((SECONDS > end)); then
            printf '%s: %s never showed %s\n%s\n' "${0##*/}" "$2" "$1" "$(tail "$scratch/log")" >&2
            exit 1
        fi
        sleep 0.05
    done
}

desktop_start() {
    start pipewire
    await core.name pw-cli info 0
    start wireplumber
    pw-cli create-node adapter '{ factory.name=support.null-audio-sink node.name=Speakers
        media.class=Audio/Sink object.linger=true audio.position=[FL,FR] priority.driver=1000 }' >/dev/null
    await Speakers pw-metadata 0 default.audio.sink
}

trap '((${#children[@]} == 0)) || stop "${children[@]}"; rm -rf "$scratch"' EXIT
trap 'exit 1' INT TERM HUP PIPE
