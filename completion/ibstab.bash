# Completion for ibstab-predict and ibstab-solve. It reads their --help, so it cannot fall behind.

_ibstab() {
    local program=${COMP_WORDS[0]} current=${COMP_WORDS[COMP_CWORD]}
    local previous=${COMP_WORDS[COMP_CWORD - 1]} commands offers
    commands=$("$program" --help 2>/dev/null | sed -n '/^Commands:/,/^$/s/^  \(.\{22\}\).*/\1/p')
    if ((COMP_CWORD == 1)); then
        offers=$(awk '!seen[$1]++ { print $1 }' <<<"$commands")
    elif ((COMP_CWORD == 2)); then
        offers=$(awk -v first="$previous" '$1 == first { print $2 }' <<<"$commands")
    fi
    if [[ -z $offers ]]; then
        local help
        help=$("$program" "${COMP_WORDS[@]:1:2}" --help 2>/dev/null)
        if [[ $current == -* ]]; then
            offers="--help $(awk '/^  -/ { print $1 }' <<<"$help")"
        elif [[ $previous == --scale ]]; then
            offers=$(grep -o 'scale_[a-z_]*' <<<"$help" | sed 's/scale_\(.*\)/\1=/')
            compopt -o nospace 2>/dev/null
        elif [[ $previous == --columns ]]; then
            offers=$(sed -n '/^Columns:/,/^$/{s/Columns://;p}' <<<"$help")
        else
            # The choices follow a colon, up to the default in brackets.
            offers=$(awk -v option="$previous" '/^  -|^$/ { on = $1 == option && $2 == "NAME" }
                on { sub(/.*:/, ""); sub(/\[.*/, ""); print }' <<<"$help")
        fi
    fi
    mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$current")
}

complete -o default -F _ibstab ibstab-predict ibstab-solve
