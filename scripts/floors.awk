# awk -f floors.awk floors.txt FILE...: prints each #include that breaks the rules of floors.txt.
# Files are named from the root, which is the current folder.

function fault(cause) {
    print FILENAME ":" FNR ": " cause
    failed = 1
}

function lies_in(path, folder) {
    return index(path, folder "/") == 1
}

# The folder `depth` levels down on the way to a file, or "" if the file lies higher.
function folder_at(path, depth,    parts, folder, level) {
    if (split(path, parts, "/") <= depth)
        return ""
    folder = parts[1]
    for (level = 2; level <= depth; level++)
        folder = folder "/" parts[level]
    return folder
}

function sees_all(file, folder,    words, count, i) {
    count = split(seen[folder], words)
    for (i = 1; i <= count; i++)
        if (words[i] ~ /\/$/ && index(file, words[i]) == 1)
            return 1
    return 0
}

function is_public(header, folder,    words, count, i) {
    count = split(seen[folder], words)
    for (i = 1; i <= count; i++) {
        gsub(/\./, "[.]", words[i])
        gsub(/\*/, "[^/]*", words[i])
        if (header ~ ("^" folder "/" words[i] "$"))
            return 1
    }
    return 0
}

function check(file, header,    depth, theirs, ours, side_by_side) {
    for (depth = 1; (theirs = folder_at(header, depth)) != ""; depth++) {
        if (lies_in(file, theirs) || !(theirs in storey))
            continue
        ours = folder_at(file, depth)
        side_by_side = depth == 1 || lies_in(file, folder_at(header, depth - 1))
        if (side_by_side && ours in storey && storey[theirs] >= storey[ours])
            return fault("includes " header ", but " theirs "/ is not on a floor below " ours "/")
        if (sees_all(file, theirs))
            return
        if (!is_public(header, theirs))
            return fault("includes " header ", which is private to " theirs "/")
    }
}

NR == FNR {
    if ($1 !~ /^#/ && NF > 1) {
        storey[$1] = $2 + 0
        for (i = 3; i <= NF; i++)
            seen[$1] = seen[$1] " " $i
    }
    next
}

FNR == 1 && !(folder_at(FILENAME, 1) in storey) {
    fault("its folder has no floor")
}

/^[ \t]*#[ \t]*include[ \t]*["<]/ {
    split($0, pieces, /["<>]/)
    header = pieces[2]
    sub(/^firtree\//, "engine/include/firtree/", header)
    if (header ~ /(^|\/)\.\.?\// || ($0 ~ /include[ \t]*"/ && !(folder_at(header, 1) in storey)))
        fault("includes " header ", which is not named from the root")
    else
        check(FILENAME, header)
}

END {
    exit failed
}
