_thetisc() {
  local line=${COMP_LINE:0:COMP_POINT} candidate files=
  # Bash replaces only what follows a : or an =, and gives that part as $2.
  local word=${line##*[[:space:]]}
  local kept=${word%"$2"}
  COMPREPLY=()
  while IFS= read -r candidate; do
    if [[ $candidate == '<files>' ]]; then
      files=yes
    elif [[ -n $candidate ]]; then
      COMPREPLY+=("${candidate#"$kept"}")
    fi
  done < <(command thetisc completion bash --line="$line" 2>/dev/null)
  if [[ -n $files && ${#COMPREPLY[@]} -eq 0 ]]; then
    compopt -o default 2>/dev/null
  elif [[ -n $files && $kept != std: ]]; then
    while IFS= read -r candidate; do
      COMPREPLY+=("$candidate")
      compopt -o filenames 2>/dev/null
    done < <(compgen -f -- "$2")
  fi
  return 0
}
# Bash 3 has no compopt, so there it always falls back on files.
if type compopt >/dev/null 2>&1; then
  complete -F _thetisc thetisc
else
  complete -o default -F _thetisc thetisc
fi
