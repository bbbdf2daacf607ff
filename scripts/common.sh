# shellcheck shell=bash
# What the scripts behind ./dev share: messages, packages and build folders.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
user_prefix=${HOME:-}/.local
# shellcheck disable=SC2034
installed_list=$user_prefix/share/firtree/installed-files

say() {
    printf '==> %s\n' "$*" >&2
}

die() {
    printf 'dev: %s\n' "$*" >&2
    exit 1
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        printf '%s\n' "$output" >&2
        return 1
    }
}

proof_holds() {
    case $1 in
    /*) compgen -G "$1" >/dev/null ;;
    *.pc) pkg-config --exists "${1%.pc}" 2>/dev/null ;;
    *) command -v "$1" >/dev/null ;;
    esac
}

# Prints "package proof" for all that these groups of packages.txt lack.
packages_missing() {
    local group package proof
    while read -r group package proof; do
        if [[ -n $group && " $* " == *" $group "* ]] && ! proof_holds "$proof"; then
            echo "$package $proof"
        fi
    done <"$root/scripts/packages.txt" | sort -u
}

is_debian() {
    grep -Eqs '^ID(_LIKE)?=.*(debian|ubuntu)' /etc/os-release && command -v apt-get >/dev/null
}

packages_install() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300
        -o Acquire::Retries=3)
    if ((EUID != 0)); then
        command -v sudo >/dev/null || die "there is no sudo. As root, run: apt-get install $*"
        apt=(sudo "${apt[@]}")
    fi
    say "Installing with ${apt[0]/#env/apt-get}: $*"
    # One broken source fails the update, though the others may have all that is needed.
    quietly "${apt[@]}" update || true
    quietly "${apt[@]}" install -y --no-install-recommends --no-remove "$@" ||
        die "could not install: $*"
}

# need GROUP...: installs what is missing on Debian, and names it elsewhere.
need() {
    local missing packages
    missing=$(packages_missing "$@")
    [[ -n $missing ]] || return 0
    if is_debian; then
        mapfile -t packages < <(cut -d' ' -f1 <<<"$missing" | uniq)
        packages_install "${packages[@]}"
        return
    fi
    echo "dev: these are missing. Install your distribution's packages for them:" >&2
    while read -r -a packages; do
        printf "  %-28s(Debian's %s)\n" "${packages[1]} " "${packages[0]}" >&2
    done <<<"$missing"
    exit 1
}

# configure FOLDER [MESON OPTION]...: again only if the options or the installed packages changed.
configure() {
    local folder=$root/$1 again=()
    local stamp=$folder/dev-options
    shift
    if [[ -f $folder/build.ninja ]]; then
        if [[ -f $stamp && $(<"$stamp") == "$*" && ! /var/lib/dpkg/status -nt $stamp ]]; then
            return 0
        fi
        again=(--reconfigure)
    fi
    quietly meson setup "${again[@]}" "$@" "$folder" "$root" || return
    echo "$*" >"$stamp"
}

# compile FOLDER [TARGET]...
compile() {
    say "Building in $1/"
    if [[ -t 2 ]]; then
        ninja -C "$root/$1" "${@:2}" >&2
    else
        ninja --quiet -C "$root/$1" "${@:2}" >&2
    fi
}

# configure_everything FOLDER [MESON OPTION]...: a feature that is not found is an error.
configure_everything() {
    configure "$@" -Dtests=enabled -Djack=enabled -Dpipewire=enabled -Dportaudio=enabled \
        -Dwindow=enabled -Dyaml=enabled -Dzip=enabled -Dsofa=enabled
}

# configure_release FOLDER [MESON OPTION]...: all that users get, and no tests.
configure_release() {
    configure "$@" -Dtests=disabled -Ddebug=false -Djack=enabled -Dpipewire=enabled \
        -Dportaudio=enabled -Dwindow=enabled -Dyaml=enabled -Dzip=enabled -Dsofa=enabled
}
