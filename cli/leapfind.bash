# shellcheck shell=bash
# Bash completion. Options and kernels come from the command itself, so they cannot fall behind.
_leapfind() {
  local program=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} choices=
  case ${COMP_WORDS[COMP_CWORD - 1]} in
    --kernel | --kernels) choices=$("$program" kernels | cut -d' ' -f1) ;;
    --alphabet) choices='digits binary hex dna bytes' ;;
    --encoding) choices="raw $(iconv -l | tr -d /)" ;;
    *)
      if ((COMP_CWORD == 1)); then
        choices='find where tune compare explain kernels info --help --version'
      elif [[ $word == -* ]]; then
        choices=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null |
          sed -nE 's/^  (-[A-Za-z],)?(--[a-z-]+).*/\2/p')
      fi
      ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _leapfind leapfind
