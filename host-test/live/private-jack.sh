# shellcheck shell=bash
# For scripts that need a JACK server of their own. It has a dummy driver and touches no sound card.
# Sourcing this makes the folder $scratch, and ends the server and the client when the script ends.
set -euo pipefail

scratch=$(mktemp -d)
server_id=
client_id=
export JACK_DEFAULT_SERVER=firtree-$$ JACK_NO_START_SERVER=1 JACK_NO_AUDIO_RESERVATION=1

fail() {
    printf '%s: %s\n' "${0##*/}" "$*" >&2
    exit 1
}

# await ID FILE PATTERN: until the process has written a line that matches.
await() {
    local tries
    for ((tries = 0; tries < 1500; tries++)); do
        grep -qs "$3" "$2" && return 0
        kill -0 "$1" 2>/dev/null || break
        sleep 0.02
    done
    grep -qs "$3" "$2"
}

# server_start PERIOD SECONDS. It is synchronous, so that a busy machine slows it but loses nothing.
server_start() {
    command -v jackd >/dev/null || fail "jackd is not installed"
    timeout "$2" jackd -n "$JACK_DEFAULT_SERVER" -r -S -t 500 -d dummy -r 48000 -p "$1" \
        >"$scratch/jackd.log" 2>&1 &
    server_id=$!
    until jack_lsp >/dev/null 2>&1; do
        kill -0 "$server_id" 2>/dev/null || fail "jackd did not start: $(tail -3 "$scratch/jackd.log")"
        sleep 0.05
    done
}

# client_start COMMAND...: runs `firtree run`, with its input on descriptor 3 and all its output in
# $scratch/client.log, and waits until it plays.
client_start() {
    rm -f "$scratch/commands" "$scratch/client.log"
    mkfifo "$scratch/commands"
    "$@" <"$scratch/commands" >"$scratch/client.log" 2>&1 &
    client_id=$!
    exec 3>"$scratch/commands"
    await "$client_id" "$scratch/client.log" '^firtree: playing\|"event":"started"' ||
        fail "the client did not start: $(cat "$scratch/client.log")"
}

process_end() {
    if [[ -n $1 ]]; then
        kill "$1" 2>/dev/null || true
        wait "$1" || true
    fi
}

client_stop() {
    process_end "$client_id"
    client_id=
}

server_stop() {
    client_stop
    process_end "$server_id"
    server_id=
}

trap 'server_stop; rm -rf "$scratch"' EXIT
trap 'exit 1' INT TERM HUP PIPE
