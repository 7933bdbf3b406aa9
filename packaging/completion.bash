# shellcheck shell=bash
# Completion for bash. It asks the program, so it knows every command, option and module.

_planarium () {
  local program=$1 word=$2 previous=$3 choices
  if [[ $COMP_CWORD -eq 1 ]]; then
    choices=$("$program" --help | sed -n 's/^  \([a-z-]*\)  *[A-Z].*/\1/p')
  elif [[ $previous == -s || $previous == --strategy ]]; then
    choices=$("$program" modules --json | sed 's/.*"strategies"//' | grep -oP '"name": "\K[^"]+')
  elif [[ $previous == --with || $previous == --without ]]; then
    choices=$("$program" modules --json | grep -oP '"name": "\K[^"]+(?=", "kind": "(?!strategy))')
  elif [[ $previous == new-module ]]; then
    choices='rule rewrite estimator cost-model strategy'
  elif [[ $word == -* ]]; then
    choices=$("$program" "${COMP_WORDS[1]}" --help 2> /dev/null | grep -oP '^  (-., )?\K--[a-z-]+')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _planarium planarium
