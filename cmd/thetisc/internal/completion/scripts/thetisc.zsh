#compdef thetisc
_thetisc() {
  local -a candidates
  candidates=(${(f)"$(command thetisc completion zsh --line="${words[1,CURRENT-1]} $PREFIX" 2>/dev/null)"})
  local before=$compstate[nmatches]
  compadd -- ${candidates:#'<files>'}
  if (( ${candidates[(Ie)<files>]} )); then
    compset -P 1 '[^/]#='
    _files
  fi
  (( compstate[nmatches] > before ))
}
if [[ $funcstack[1] == _thetisc ]]; then
  _thetisc "$@"
else
  (( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
  compdef _thetisc thetisc
fi
