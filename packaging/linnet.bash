# shellcheck shell=bash
# Completion for linnet and linnet-check. The options come from the command's own --help.
_linnet() {
  local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]}
  # Bash cuts --option=value into three words.
  if [[ $word == = ]]; then
    word=
  elif [[ $option == = ]]; then
    option=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  COMPREPLY=()
  case $option in
  --synthesis) mapfile -t COMPREPLY < <(compgen -W 'auto farkas none' -- "$word") ;;
  --timeout | --effort | --memory | --jobs) ;;
  *)
    if [[ $word == -* ]]; then
      local options
      options=$("$1" --help | sed -n 's/^ *\(--[a-z-]*\).*/\1/p')
      mapfile -t COMPREPLY < <(compgen -W "$options" -- "$word")
    else
      compopt -o filenames 2>/dev/null
      mapfile -t COMPREPLY < <(compgen -f -- "$word")
    fi
    ;;
  esac
}
complete -F _linnet linnet linnet-check
