
# Completes ctl's verbs, their arguments and their options, wherever the options stand. $1 is the position of "ctl".
_levelwire_ctl() {
  local word=${COMP_WORDS[COMP_CWORD]} verb= option= kinds= options='@OPTIONS@' given=0 kind= i each
  for ((i = $1 + 1; i < COMP_CWORD; i++)); do
    each=${COMP_WORDS[i]}
    # Bash makes words of their own of the = and : in --wait=5 and aeron:udp?endpoint=host:port.
    if [[ $each == [=:] ]]; then option=${option:-rest}
    elif [[ -n $option ]]; then option=
    elif [[ ' @VALUE_OPTIONS@ ' == *" $each "* ]]; then option=$each
    elif [[ $each == -[-a-zA-Z]* ]]; then continue
    elif [[ -z $verb ]]; then verb=$each
    else given=$((given + 1))
    fi
  done
  case $verb in
@VERB_CASES@
  esac

  if [[ -n $option ]]; then
    [[ $word == = ]] && word=
    [[ ' --profile @PATH_OPTIONS@ ' == *" $option "* ]] && kind=FILE
  elif [[ $word == -* ]]; then kind=OPTION
  elif [[ -z $verb ]]; then kind=VERB
  else
    kind=OPTION
    for each in $kinds; do
      [[ $given == 0 ]] && kind=$each
      given=$((given - 1))
    done
  fi

  # An index, a symbol or a number is nothing that the shell knows, and no file name either.
  compopt +o default 2>/dev/null
  case $kind in
    VERB) COMPREPLY=($(compgen -W '@VERBS@' -- "$word")) ;;
    OPTION) COMPREPLY=($(compgen -W "$options" -- "$word")) ;;
    CALENDAR) COMPREPLY=($(compgen -W '@CALENDARS@' -- "$word")) ;;
    DATE) COMPREPLY=($(compgen -W "$(date +%Y-%m-%d)" -- "$word")) ;;
    DIR | FILE)
      local IFS=$'\n'
      compopt -o filenames 2>/dev/null
      if [[ $kind == DIR ]]; then COMPREPLY=($(compgen -d -- "$word")); else COMPREPLY=($(compgen -f -- "$word")); fi
      ;;
  esac
}

_levelwire() {
  local first=1 word=${COMP_WORDS[COMP_CWORD]}
  COMPREPLY=()
  [[ ${COMP_WORDS[1]} == --debug ]] && first=2
  if ((COMP_CWORD > first)) && [[ ${COMP_WORDS[first]} == ctl ]]; then
    _levelwire_ctl $first
  elif ((COMP_CWORD > first)) && [[ ${COMP_WORDS[first]} == help ]]; then
    compopt +o default 2>/dev/null
    if ((COMP_CWORD == first + 1)); then
      COMPREPLY=($(compgen -W '@COMMANDS@' -- "$word"))
    elif [[ ${COMP_WORDS[COMP_CWORD - 1]} == ctl ]]; then
      COMPREPLY=($(compgen -W '@VERBS@' -- "$word"))
    fi
  else
    _complete_levelwire
  fi
  return 0
}

complete -F _levelwire -o default levelwire levelwire.sh levelwire.bash
