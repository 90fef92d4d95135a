# shellcheck shell=bash
# Completes commands, flags and their choices from the program's own help, and file names otherwise.
_steelpost() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} commands=() help each choices
  help=$("$1" --help 2>/dev/null)
  for each in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ $help == *$'\nSubcommands:'*$'\n'"  $each "* && $each != -* ]] || continue
    commands+=("$each")
    help=$("$1" "${commands[@]}" --help 2>/dev/null)
  done
  if [[ $word == -* ]]; then
    choices=$(grep -oE '^  (-h,)?--[a-z-]+' <<<"$help" | sed 's/.*--/--/')
  elif [[ $before =~ ^--[a-z-]+$ ]]; then
    choices=$(sed -n "s/^  $before [^ ]*{\\(.*\\)}.*/\\1/p" <<<"$help" | tr , ' ')
  else
    choices=$(sed -n '/^Subcommands:/,/^$/s/^  \([a-z][a-z-]*\).*/\1/p' <<<"$help")
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _steelpost steelpost steelpost-rig
