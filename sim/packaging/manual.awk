# Turns help into roff. A line "@overview", "@command NAME" or "@topic NAME" opens each text.

function escaped(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    gsub(/'/, "\\(aq", text)
    return "\\&" text
}

function add(line) {
    body[section] = body[section] line "\n"
}

function open_section(name) {
    section = name
    if (!(name in body))
        order[++sections] = name
    body[name] = body[name] ""
}

# Two spaces end a row's left column. One that overflows ends with the word at the column's edge.
function split_row(    row) {
    row = $0
    sub(/^ +/, "", row)
    if (match(row, /  +/)) {
        left = substr(row, 1, RSTART - 1)
    } else {
        match(substr(row, 31) " ", / /)
        left = substr(row, 1, 29 + RSTART)
    }
    right = substr(row, length(left) + 1)
    sub(/^ +/, "", right)
}

function add_row() {
    add(".TP\n\\fB" escaped(left) "\\fR\n" escaped(right))
}

# Commands share the settings, so each is described once and only named under a command.
function add_setting(    name) {
    match(left, /--[a-z0-9-]+/)
    name = substr(left, RSTART, RLENGTH)
    body["COMMAND REFERENCE"] = body["COMMAND REFERENCE"] escaped(name) "\n"
    repeated = name in described
    described[name] = 1
    if (!repeated)
        add_row()
}

BEGIN {
    count = split("NAME,SYNOPSIS,COMMANDS,COMMAND REFERENCE,SETTINGS", first, ",")
    for (i = 1; i <= count; i++)
        open_section(first[i])
}

/^@/ {
    part = $1
    block = ""
    repeated = 0
    open_section(part == "@topic" ? toupper($2) : "COMMAND REFERENCE")
    if (part == "@command")
        add(".SS " escaped($2))
    next
}

/^$/ {
    block = ""
    repeated = 0
    gap = 1
    if (part == "@command")
        section = "COMMAND REFERENCE"
    next
}

part == "@overview" && sub(/^lvdsim: /, "") { section = "NAME"; add("lvdsim \\- " $0); next }
part == "@overview" && sub(/^Usage: /, "") { section = "SYNOPSIS"; add(escaped($0)); next }
part == "@overview" && sub(/^Exit status: /, "") { exit_status = escaped($0); next }
part == "@overview" && /^More: / { next }
part == "@overview" && /^[A-Z][a-z]*:$/ {
    block = $0
    sub(/:/, "")
    open_section(toupper($0))
    next
}

sub(/^Usage: /, "") { add("\\fB" escaped($0) "\\fR"); next }

/^[A-Z][a-z]*:$/ {
    block = $0
    add(".PP\n" block)
    if (block == "Settings:")
        section = "SETTINGS"
    next
}

block == "Examples:" { add(".br\n" escaped($0)); next }

# The rest of a wrapped row
/^        / {
    sub(/^ +/, "")
    if (!repeated)
        add(escaped($0))
    next
}

/^  / {
    split_row()
    if (block == "Settings:")
        add_setting()
    else
        add_row()
    next
}

{
    add((gap ? ".PP\n" : "") escaped($0))
    gap = 0
}

END {
    print ".TH LVDSIM 1 \"\" \"" version "\"\n.nh\n.ad l"
    for (i = 1; i <= sections; i++)
        printf ".SH %s\n%s", order[i], body[order[i]]
    print ".SH EXIT STATUS\n" exit_status
}
